import type { RuleId } from "@/lib/claims/rules/registry";
import { allocate } from "../allocate/allocate";
import type { Allocation } from "../allocate/allocation";
import { planningOf, type Planning } from "../allocate/planning";
import { controlsOf, type Controls } from "../controls/controls";
import { serveClaims } from "../controls/serve-claims";
import type { DepartureInputs } from "../network/departure-inputs";
import { NO_TERMS, type Terms } from "../policy/policy";
import { headlineOf, scorecardOf, type Headline, type Scorecard } from "../score/scorecard";

/** One rule's quotas for one departure. */
export interface Plan extends Planning {
  outcome: Allocation & { scorecard: Scorecard };
}

/**
 * One rule's whole quotas, the same as in a comparison, and always the same for the same arguments. Throws an
 * InputError if the limits conflict or the rule cannot run.
 */
export async function planDeparture(
  inputs: DepartureInputs,
  rule: RuleId,
  terms: Terms = NO_TERMS,
): Promise<Plan> {
  const planning = planningOf(inputs, terms);
  const allocation = await allocate(planning, rule);
  return { ...planning, outcome: { ...allocation, scorecard: scorecardOf(planning, allocation.planned) } };
}

/** What is kept of a plan besides its inputs. */
export interface PlanResult {
  controls: Controls;
  /** By segment: the seats that no quota keeps; none under rigid quotas. */
  pool: number[];
  /** Under the selling rule. */
  scorecard: Headline;
}

export async function planControls(inputs: DepartureInputs, rule: RuleId, terms: Terms): Promise<PlanResult> {
  const planning = planningOf(inputs, terms);
  const allocation = await allocate(planning, rule);
  const controls = controlsOf(planning, allocation);
  return {
    controls,
    pool: allocation.pool,
    scorecard: headlineOf(planning, serveClaims(planning, controls)),
  };
}
