import { unique } from "@/lib/collections";
import { likelySales } from "@/lib/demand/sales/likely-sales";
import { allocate } from "@/lib/rail/allocate/allocate";
import { planningOf } from "@/lib/rail/allocate/planning";
import { controlsOf } from "@/lib/rail/controls/controls";
import { compareSchema } from "@/lib/schemas/compare";
import { simulatedSalesResult } from "@/lib/schemas/results/scores";
import { loadScenarioTerms } from "../departures/departure-terms";
import { query } from "../operation/operation";
import { loadTripCurves } from "../policies/booking-curves";

export const simulateSales = query({
  summary:
    "Tell what each rule would sell with its pool and release, beside first come. Null if too large to simulate",
  input: compareSchema,
  heavy: "computation",
  result: simulatedSalesResult,
  async run(input, tx) {
    const { trainClass, inputs, terms } = await loadScenarioTerms(tx, input);
    const planning = planningOf(inputs, terms);
    const rules = unique(input.rules);
    const plans = await Promise.all(
      rules.map(async (rule) => controlsOf(planning, await allocate(planning, rule))),
    );
    const curves = await loadTripCurves(tx, trainClass.id, inputs.stops);
    return { rules, sales: likelySales(planning, plans, curves) };
  },
});
