import type { z } from "zod";
import { finiteOrNull } from "@/lib/collections";
import type { Controls } from "@/lib/rail/controls/controls";
import type { Comparison } from "@/lib/rail/plan/compare-rules";
import { judgeControls } from "@/lib/rail/score/judge-quotas";
import type { judgedPlanResult } from "@/lib/schemas/results/scores";

/** A plan's controls under the selling rule, on a comparison's demand. */
export function judgePlan(comparison: Comparison, controls: Controls): z.input<typeof judgedPlanResult> {
  return {
    ...judgeControls(comparison, controls),
    ceilings: controls.ceilings.map(finiteOrNull),
    sold: controls.sold,
  };
}
