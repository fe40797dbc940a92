import { Command, Option } from "commander";
import { RULE_IDS } from "@/lib/claims/rules/registry";
import { MAX_FORECAST_DAYS } from "@/lib/demand/forecasting/methods";
import { CONTROL_FILES } from "@/lib/files/write/control-tables";
import type { ControlFlags } from "../actions/control-files";
import { addPlanningFlags } from "../flags/planning-flags";
import { aimFlag, sellingFlag } from "../flags/policy-flags";
import { eventsFlag, serviceDate, wholeNumber } from "../flags/table-flags";

export function controlCommand(): Command {
  const command = new Command("control")
    .description(
      "Print quotas and ceilings for departures on sale, from their history and their bookings so far",
    )
    .addHelpText(
      "after",
      "\nExample:\n  railquota control --stops examples/stops.csv --demand examples/bookings.csv --bookings examples/on-sale.csv --as-of 2025-03-03 --from 2025-03-10 --days 2 --aim load",
    )
    .action(async (flags: ControlFlags) => (await import("../actions/control-files")).controlFiles(flags));
  return addPlanningFlags(command, (own) =>
    own
      .option("--bookings <file>", "the sales so far of departures that have not left")
      .requiredOption(
        "--as-of <date>",
        "the day from whose start to sell; only what is dated before it is used",
        serviceDate,
      )
      .requiredOption("--from <date>", "the first departure", serviceDate)
      .option("--days <n>", "how many dates", wholeNumber(MAX_FORECAST_DAYS, 1), 1)
      .addOption(aimFlag())
      .addOption(new Option("--rule <id>", "how to divide the seats").choices(RULE_IDS))
      .addOption(sellingFlag())
      .addOption(eventsFlag())
      .addOption(
        new Option("--file <kind>", "quotas, the pool and seats on sale, or the caps")
          .choices(CONTROL_FILES)
          .default("quotas"),
      )
      .option("--explain", "add a column with the reason for each row"),
  );
}
