import type { RuleId } from "@/lib/claims/rules/registry";
import { allocate } from "./allocate";
import type { Plan } from "./comparison";
import type { Departure } from "./line";
import { planningOf } from "./planning";
import { scorecardOf } from "./scorecard";
import type { PlanSettings } from "./settings";

/**
 * One rule's whole quotas, the same as in a comparison, and always the same for the same arguments. Throws an
 * InputError if the limits conflict or the rule cannot run.
 */
export async function planDeparture(
  departure: Departure,
  rule: RuleId,
  settings: PlanSettings = {},
): Promise<Plan> {
  const planning = planningOf(departure, settings);
  const allocation = await allocate(planning, rule);
  return { ...planning, outcome: { ...allocation, scorecard: scorecardOf(planning, allocation.planned) } };
}
