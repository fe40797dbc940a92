import { Command, InvalidArgumentError, Option } from "commander";
import { RULE_IDS, type RuleId } from "@/lib/claims/rules/registry";
import { unique } from "@/lib/collections";
import { settingsOf } from "@/lib/schemas/plan-settings";
import type { CompareFlags } from "../actions/compare-departures";
import { addPlanningFlags } from "../flags/planning-flags";
import { stretchSeats } from "../flags/settings-flags";
import { print } from "../output/print";

function ruleList(text: string): RuleId[] {
  const rules = unique(text.split(",").map((id) => id.trim() as RuleId));
  if (!rules.every((rule) => RULE_IDS.includes(rule)))
    throw new InvalidArgumentError(`The rules are ${RULE_IDS.join(", ")}.`);
  return rules;
}

export function compareCommand(): Command {
  const command = new Command("compare")
    .description(
      "Print each rule's scorecard, with the revenue and passengers that it gives up against the optimum",
    )
    .addHelpText(
      "after",
      "\nExample:\n  railquota compare --stops examples/stops.csv --demand examples/demand.csv --rules cea,cp,max-load --coach 60",
    )
    .action(run);
  return addPlanningFlags(command, (own) =>
    own
      .option("--rules <ids>", "joined by commas; all of them if left out", ruleList)
      .option("--current <file>", "the quotas in force, to judge beside the rules")
      .option("--coach <[from:to=]n>", "show what this many more seats would carry and earn", stretchSeats)
      .addOption(
        new Option("--format <format>", "json adds the quotas, bid prices and frontier")
          .choices(["table", "json"])
          .default("table"),
      ),
  );
}

async function run({ format, ...flags }: CompareFlags & { format: "table" | "json" }): Promise<void> {
  const [{ compareDepartures }, { comparisonText }] = await Promise.all([
    import("../actions/compare-departures"),
    import("../output/comparison-text"),
  ]);
  const reports = await compareDepartures(flags);
  if (format === "table") return print(reports.map(comparisonText).join("\n"));
  const { comparisonReport } = await import("@/lib/schemas/results/compare");
  const departures = reports.map((report) =>
    comparisonReport.parse({ ...report, settings: settingsOf(report.terms) }),
  );
  await print(`${JSON.stringify({ departures })}\n`);
}
