import { BALANCED_DEFAULTS, RULES } from "@/lib/claims/rules/registry";
import { areSameNumbers } from "@/lib/collections";
import type { DepartureInputs } from "../network/departure-inputs";
import type { Policy, Terms } from "../policy/policy";
import { planControls, type PlanResult } from "./plan-departure";

/** A week's pattern, with room for some days that break it. */
const REMEMBERED = 14;

function usesVariance({
  rule,
  selling: { quantile },
  parameters: { balancedRule = BALANCED_DEFAULTS.rule },
}: Policy): boolean {
  return quantile !== undefined || [rule, balancedRule].some((id) => RULES[id].weighsRisk);
}

/**
 * Plans dates of one train and class, which share their stops and fares. Each problem is solved once: a mean is the
 * same on all dates, and a forecast with no season repeats every week.
 */
export function repeatingPlanner(policy: Policy & Terms): (inputs: DepartureInputs) => Promise<PlanResult> {
  const keys = usesVariance(policy)
    ? (["demand", "seats", "variance"] as const)
    : (["demand", "seats"] as const);
  const solved: { inputs: DepartureInputs; result: PlanResult }[] = [];
  return async (inputs) => {
    // No two departures on sale are alike.
    if (inputs.sold) return planControls(inputs, policy.rule, policy);
    const known = solved.find((entry) => keys.every((key) => areSameNumbers(entry.inputs[key], inputs[key])));
    if (known) return known.result;
    const result = await planControls(inputs, policy.rule, policy);
    if (solved.push({ inputs, result }) > REMEMBERED) solved.shift();
    return result;
  };
}
