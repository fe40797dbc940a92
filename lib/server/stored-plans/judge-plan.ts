import type { z } from "zod";
import { finiteOrNull } from "@/lib/collections";
import { carryControls } from "@/lib/rail/controls/controls";
import { sellAlike } from "@/lib/rail/network/line";
import type { Comparison } from "@/lib/rail/plan/compare-rules";
import { judgeControls } from "@/lib/rail/score/judge-quotas";
import type { judgedPlanResult } from "@/lib/schemas/results/scores";
import type { StoredPlan } from "./stored-plan";

/** A stored plan under the selling rule, on a comparison's stops and demand. */
export function judgePlan(
  comparison: Comparison,
  { controls, inputs: { stops } }: StoredPlan,
): z.input<typeof judgedPlanResult> {
  const carried = sellAlike(stops, comparison.stops)
    ? controls
    : carryControls(controls, stops, comparison.stops);
  return {
    ...judgeControls(comparison, carried),
    ceilings: carried.ceilings.map(finiteOrNull),
    sold: carried.sold,
  };
}
