import type { Plan } from "@/lib/rail/plan/plan-departure";
import type { PolicySettings } from "@/lib/schemas/plan-settings";
import type { Departure } from "../departures/load-departure";

export interface NewPlan
  extends Omit<Departure, "notes">, PolicySettings, Pick<Plan["outcome"], "quotas" | "pool" | "scorecard"> {
  /** Blank for the policy's name. */
  name: string;
}

/** It keeps only what is stored, since a run holds many at once. */
export function newPlan(
  { train, trainClass, inputs, provenance }: Departure,
  { rule, settings }: PolicySettings,
  { quotas, pool, scorecard }: Plan["outcome"],
  name = "",
): NewPlan {
  return { name, train, trainClass, inputs, provenance, rule, settings, quotas, pool, scorecard };
}
