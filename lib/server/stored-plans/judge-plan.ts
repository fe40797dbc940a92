import type { z } from "zod";
import { finiteOrNull } from "@/lib/collections";
import type { Planning } from "@/lib/rail/allocate/planning";
import { carryControls, type Controls } from "@/lib/rail/controls/controls";
import { sellAlike } from "@/lib/rail/network/line";
import type { Comparison } from "@/lib/rail/plan/compare-rules";
import { judgeControls } from "@/lib/rail/score/judge-quotas";
import type { judgedPlanResult } from "@/lib/schemas/results/scores";
import type { StoredPlan } from "./stored-plan";

/** A stored plan under the selling rule, on a comparison's stops and demand. */
export function judgePlan(comparison: Comparison, plan: StoredPlan): z.input<typeof judgedPlanResult> {
  const carried = controlsOn(comparison, plan);
  return {
    ...judgeControls(comparison, carried),
    ceilings: carried.ceilings.map(finiteOrNull),
    sold: carried.sold,
  };
}

/** A stored plan's controls on a departure as it is now: on its stops, and with what it has sold since. */
export function controlsOn(
  { stops, sold }: Pick<Planning, "stops" | "sold">,
  { controls, inputs }: StoredPlan,
): Controls {
  const carried = sellAlike(inputs.stops, stops) ? controls : carryControls(controls, inputs.stops, stops);
  if (!sold) return carried;
  const atLeastSold = (amounts: number[]): number[] =>
    amounts.map((amount, ticket) => Math.max(amount, sold[ticket]!));
  return { ...carried, sold, quotas: atLeastSold(carried.quotas), ceilings: atLeastSold(carried.ceilings) };
}
