import { unique } from "@/lib/collections";
import { ruleQuotas, withBucketColumns } from "@/lib/files/write/quota-table";
import { planDeparture } from "@/lib/rail/plan/plan-departure";
import { compareSchema } from "@/lib/schemas/compare";
import { exportFormatSchema } from "@/lib/schemas/exports";
import { loadScenarioTerms } from "../departures/departure-terms";
import { downloadResult } from "../operation/download";
import { query } from "../operation/operation";
import { writeSheets } from "./write-sheets";

export const exportComparison = query({
  summary: "Download the quotas or the pool of one rule, or of several side by side",
  heavy: "download",
  input: compareSchema.extend(exportFormatSchema.shape),
  result: downloadResult,
  async run(input, tx) {
    const { train, trainClass, inputs, terms } = await loadScenarioTerms(tx, input);
    const rules = unique(input.rules);
    const plans = await Promise.all(rules.map((rule) => planDeparture(inputs, rule, terms)));
    const sheet = {
      ...plans[0]!,
      train: train.name,
      className: trainClass.name,
      date: input.date ?? "",
      ids: { train: train.id, class: trainClass.id },
      outcomes: plans.map((plan) => ruleQuotas(plan, plan.outcome)),
    };
    return writeSheets(
      [sheet.train, sheet.className, sheet.date, ...rules].filter(Boolean).join(" "),
      [sheet],
      rules,
      inputs.tickets ? { ...input, columns: withBucketColumns(input.columns) } : input,
    );
  },
});
