import { unique } from "@/lib/collections";
import { planDeparture } from "@/lib/rail/plan-departure";
import { compareSchema } from "@/lib/schemas/compare";
import { exportFormatSchema } from "@/lib/schemas/exports";
import { loadScenario } from "../compare/load-departure";
import { query } from "../operation";
import { writeSheets } from "./write-sheets";

export const exportComparison = query({
  summary: "Download the quotas or the pool of one rule, or of several side by side",
  heavy: "download",
  input: compareSchema.extend(exportFormatSchema.shape),
  async run(input, tx) {
    const { train, trainClass, departure } = await loadScenario(tx, input);
    const rules = unique(input.rules);
    const plans = await Promise.all(rules.map((rule) => planDeparture(departure, rule, input.settings)));
    const sheet = {
      ...plans[0]!,
      train: train.name,
      className: trainClass.name,
      date: input.date ?? "",
      outcomes: plans.map(({ outcome }) => outcome),
    };
    return writeSheets(
      [sheet.train, sheet.className, sheet.date, ...rules].filter(Boolean).join(" "),
      [sheet],
      rules,
      input,
    );
  },
});
