import type { PlanResult } from "@/lib/rail/plan/plan-departure";
import type { DateLimits } from "@/lib/rail/policy/date-limits";
import type { PolicySettings } from "@/lib/schemas/plan-settings";
import type { StoredDeparture } from "../departures/load-departure";

export interface NewPlan
  extends
    Pick<StoredDeparture, "train" | "trainClass" | "inputs" | "provenance">,
    PolicySettings,
    PlanResult {
  /** Blank for the policy's name. */
  name: string;
  /** The limits given for its date, which its departure keeps once it is published. */
  dateLimits: DateLimits;
}

/** It keeps only what is stored, since a run holds many at once. */
export function newPlan(
  { train, trainClass, inputs, provenance }: StoredDeparture,
  { rule, settings }: PolicySettings,
  result: PlanResult,
  dateLimits: DateLimits,
  name = "",
): NewPlan {
  return { name, train, trainClass, inputs, provenance, rule, settings, ...result, dateLimits };
}
