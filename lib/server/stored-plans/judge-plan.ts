import type { z } from "zod";
import { finiteOrNull } from "@/lib/collections";
import type { Planning } from "@/lib/rail/allocate/planning";
import { carryControls } from "@/lib/rail/controls/carry-controls";
import { type Controls } from "@/lib/rail/controls/controls";
import { heldSeats } from "@/lib/rail/controls/sell";
import { withCheaper } from "@/lib/rail/network/buckets";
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

/** A stored plan's controls on a departure as it is now: on its stops and buckets, and with what it has sold since. */
export function controlsOn(
  { stops, tickets, sold }: Pick<Planning, "stops" | "tickets" | "sold">,
  { controls, inputs }: StoredPlan,
): Controls {
  const carried = carryControls(controls, inputs, { stops, tickets });
  if (!sold) return carried;
  const counted = withCheaper(tickets, sold);
  return {
    ...carried,
    sold,
    quotas: heldSeats(tickets, carried.quotas, sold),
    ceilings: carried.ceilings.map((ceiling, ticket) => Math.max(ceiling, counted[ticket]!)),
  };
}
