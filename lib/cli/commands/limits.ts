import { Command } from "commander";
import type { LimitsFlags } from "../actions/run-limits";
import { serviceDate } from "../flags/table-flags";

export function limitsCommand(): Command {
  return new Command("limits")
    .description("List the limits that departures keep in every later plan, or remove them")
    .option("--train <name>", "only this train")
    .option("--class <name>", "only this class")
    .option("--date <date>", "only this date", serviceDate)
    .option("--remove", "remove them; needs --train and --date")
    .addHelpText("after", "\nExample:\n  railquota limits")
    .action(async (flags: LimitsFlags) => (await import("../actions/run-limits")).runLimits(flags));
}
