import { unique } from "@/lib/collections";
import { likelySales } from "@/lib/demand/sales/likely-sales";
import { allocate } from "@/lib/rail/allocate";
import { planningOf } from "@/lib/rail/planning";
import { compareSchema } from "@/lib/schemas/compare";
import { loadScenario } from "../compare/load-departure";
import { query } from "../operation";
import { loadBookingCurve } from "./booking-curves";

export const simulateSales = query({
  summary:
    "Tell what each rule would sell with its pool and release, beside first come. Null if too large to simulate",
  input: compareSchema,
  heavy: "computation",
  async run(input, tx) {
    const { trainClass, departure } = await loadScenario(tx, input);
    const planning = planningOf(departure, input.settings);
    const rules = unique(input.rules);
    const plans = await Promise.all(rules.map((rule) => allocate(planning, rule)));
    const { points } = await loadBookingCurve(tx, trainClass.id);
    return { rules, sales: likelySales(planning, plans, points) };
  },
});
