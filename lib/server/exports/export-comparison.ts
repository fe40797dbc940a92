import { unique } from "@/lib/collections";
import { ruleQuotas, withBucketColumns } from "@/lib/files/write/quota-table";
import { shortTable } from "@/lib/files/write/short-table";
import { planDeparture, type Plan } from "@/lib/rail/plan/plan-departure";
import { wayOf } from "@/lib/rail/policy/aims";
import { policyOf } from "@/lib/rail/policy/policy";
import { ruleName, withInitials } from "@/lib/rail/policy/policy-name";
import { termsOfRule } from "@/lib/rail/policy/rival-terms";
import { compareSchema } from "@/lib/schemas/compare";
import { comparisonExportSchema } from "@/lib/schemas/exports";
import { loadScenarioTerms } from "../departures/departure-terms";
import { downloadResult } from "../operation/download";
import { query } from "../operation/operation";
import { writeSheets, writeTable } from "./write-sheets";

export const exportComparison = query({
  summary: "Download the quotas or the pool of one rule, or of several side by side",
  heavy: "download",
  input: compareSchema.extend(comparisonExportSchema.shape),
  result: downloadResult,
  async run({ file, ...input }, tx) {
    const { train, trainClass, inputs, terms } = await loadScenarioTerms(tx, input);
    const rules = unique(input.rules);
    const plans = await Promise.all(
      rules.map((rule) =>
        planDeparture(inputs, rule, termsOfRule(rule, terms, input.asSet, Boolean(inputs.variance))),
      ),
    );
    const sheet = {
      ...plans[0]!,
      train: train.name,
      className: trainClass.name,
      date: input.date ?? "",
      ids: { train: train.id, class: trainClass.id },
      outcomes: plans.map((plan) => ruleQuotas(plan, plan.outcome)),
    };
    const subject = [sheet.train, sheet.className, sheet.date].filter(Boolean).join(" ");
    if (file === "short")
      return writeTable(`quotas ${subject}.csv`, shortTable(sheet, plans.map(headingOf)), input);
    return writeSheets([subject, ...rules].join(" "), [sheet], sheet.outcomes, {
      ...input,
      file,
      columns: inputs.tickets ? withBucketColumns(input.columns) : input.columns,
    });
  },
});

/** Seats that are not kept as quotas say so, since the short file has no other place for it. */
function headingOf({ terms, outcome: { rule } }: Plan): string {
  const name = withInitials(rule, ruleName(policyOf(rule, terms)));
  const ways = {
    quotas: terms.selling.poolOnly ? ", partly sold first come" : "",
    rigid: "",
    ceilings: ", sold by ceilings",
    "first-come": ", sold first come",
  };
  return name + ways[wayOf(terms.selling)];
}
