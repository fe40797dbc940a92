import type { z } from "zod";
import { finiteOrNull } from "@/lib/collections";
import { controlsOn } from "@/lib/rail/controls/carry-controls";
import type { Comparison } from "@/lib/rail/plan/compare-rules";
import { judgeControls } from "@/lib/rail/score/judge-quotas";
import type { judgedPlanResult } from "@/lib/schemas/results/scores";
import type { StoredPlan } from "./stored-plan";

/** A stored plan under the selling rule, on a comparison's stops and demand. */
export function judgePlan(
  comparison: Comparison,
  plan: Pick<StoredPlan, "controls" | "inputs">,
): z.input<typeof judgedPlanResult> {
  const carried = controlsOn(comparison, plan);
  return {
    ...judgeControls(comparison, carried),
    ceilings: carried.ceilings.map(finiteOrNull),
    sold: carried.sold,
  };
}
