import { unique } from "@/lib/collections";
import { likelySales } from "@/lib/demand/sales/likely-sales";
import { allocate } from "@/lib/rail/allocate/allocate";
import { planningOf } from "@/lib/rail/allocate/planning";
import { compareSchema } from "@/lib/schemas/compare";
import { termsOf } from "@/lib/schemas/plan-settings";
import { simulatedSalesResult } from "@/lib/schemas/results/scores";
import { loadScenario } from "../departures/load-departure";
import { query } from "../operation/operation";
import { loadBookingCurve } from "../policies/booking-curves";

export const simulateSales = query({
  summary:
    "Tell what each rule would sell with its pool and release, beside first come. Null if too large to simulate",
  input: compareSchema,
  heavy: "computation",
  result: simulatedSalesResult,
  async run(input, tx) {
    const { trainClass, inputs } = await loadScenario(tx, input);
    const planning = planningOf(inputs, termsOf(input.settings));
    const rules = unique(input.rules);
    const plans = await Promise.all(rules.map((rule) => allocate(planning, rule)));
    const { points } = await loadBookingCurve(tx, trainClass.id);
    return { rules, sales: likelySales(planning, plans, points) };
  },
});
