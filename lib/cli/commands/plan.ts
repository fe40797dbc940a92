import { Command, Option } from "commander";
import { RULE_IDS } from "@/lib/claims/rules/registry";
import { MAX_SEATS } from "@/lib/rail/network/line";
import { SMALL_CHANGE } from "@/lib/schemas/runs";
import type { PlanFlags } from "../actions/run-plans";
import { aimFlag, sellingFlag } from "../flags/policy-flags";
import { addSettingsFlags } from "../flags/settings-flags";
import { repeated, wholeNumber } from "../flags/table-flags";

export function planCommand(): Command {
  const command = new Command("plan")
    .description("Plan trains in the database for a range of dates, as one run. Any workers share the work")
    .option("--from <date>", "the first date (default: tomorrow)")
    .option("--to <date>", "the last date")
    .addOption(
      new Option("--days <n>", "how many dates, in place of --to (default: 1)")
        .argParser(wholeNumber(1e6))
        .conflicts("to"),
    )
    .option("--train <name>", "a train to plan; repeatable (default: all)", repeated)
    .addOption(
      new Option("--search <text>", "the trains whose name or route has this text").conflicts("train"),
    )
    .addOption(
      new Option("--rule <id>", "the rule for all, or for those with no saved policy").choices(RULE_IDS),
    )
    .addOption(aimFlag())
    .addOption(sellingFlag())
    .option("--saved", "use each train's saved policy (the default without --rule or --aim)")
    .addOption(
      new Option(
        "--demand <kind>",
        "what to plan on (default: forecasts, and a past date's own figures)",
      ).choices(["forecast", "mean"]),
    )
    .option("--name <name>", "a name for the run")
    .option("--publish", "put the plans in force, instead of leaving them as drafts")
    .option(
      "--ignore-up-to <seats>",
      `a departure on sale keeps its plan if no more seats than this would move (default: ${SMALL_CHANGE})`,
      wholeNumber(MAX_SEATS),
    )
    .option(
      "--review-above <seats>",
      "with --publish: leave as drafts the plans that move more seats than this",
      wholeNumber(MAX_SEATS),
    )
    .option("--strict", "if any train fails, publish nothing and exit with 2")
    .option("--json", "print the run as JSON")
    .addHelpText("after", "\nExample:\n  railquota plan --days 7 --rule cp --publish")
    .action(async (flags: PlanFlags) => (await import("../actions/run-plans")).runPlans(flags));
  return addSettingsFlags(command);
}
