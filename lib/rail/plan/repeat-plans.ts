import { BALANCED_DEFAULTS, RULES } from "@/lib/claims/rules/registry";
import type { DepartureInputs } from "../network/departure-inputs";
import type { Policy, Terms } from "../policy/policy";
import { planDeparture, type Plan } from "./plan-departure";

/** A week's pattern, with room for some days that break it. */
const REMEMBERED = 14;

function isSame(a: readonly number[] = [], b: readonly number[] = []): boolean {
  return a.length === b.length && a.every((value, index) => value === b[index]);
}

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
export function repeatingPlanner(
  policy: Policy & Terms,
): (inputs: DepartureInputs) => Promise<Plan["outcome"]> {
  const keys = usesVariance(policy)
    ? (["demand", "seats", "variance"] as const)
    : (["demand", "seats"] as const);
  const solved: { inputs: DepartureInputs; outcome: Plan["outcome"] }[] = [];
  return async (inputs) => {
    const known = solved.find((entry) => keys.every((key) => isSame(entry.inputs[key], inputs[key])));
    if (known) return known.outcome;
    const { outcome } = await planDeparture(inputs, policy.rule, policy);
    if (solved.push({ inputs, outcome }) > REMEMBERED) solved.shift();
    return outcome;
  };
}
