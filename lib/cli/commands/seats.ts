import { Command, Option } from "commander";
import { RULE_IDS } from "@/lib/claims/rules/registry";
import { SEAT_FILES } from "@/lib/files/write/seat-tables";
import type { SeatsFlags } from "../actions/chart-files";
import { addPlanningFlags } from "../flags/planning-flags";

export function seatsCommand(): Command {
  const command = new Command("seats")
    .description("Print a seat chart: the coach and seat numbers of each ticket's planned seats")
    .addHelpText(
      "after",
      "\nExample:\n  railquota seats --stops examples/stops.csv --demand examples/demand.csv --coaches examples/coaches.csv --rule cea",
    )
    .action(async (flags: SeatsFlags) => (await import("../actions/chart-files")).chartFiles(flags));
  return addPlanningFlags(command, (own) =>
    own
      .requiredOption("--coaches <file>", "each coach's seats, and where it joins and leaves")
      .addOption(new Option("--rule <id>", "how to divide the seats").choices(RULE_IDS).makeOptionMandatory())
      .option("--previous <file>", "the seat chart that this one replaces, so that few seats move")
      .addOption(
        new Option(
          "--file <kind>",
          "the chart, the tickets left without a seat, or an XLSX workbook with quotas and both",
        )
          .choices([...SEAT_FILES, "workbook"])
          .default("seats"),
      ),
  );
}
