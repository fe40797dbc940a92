import { BALANCED_DEFAULTS, RULES } from "@/lib/claims/rules/registry";
import type { Plan } from "./comparison";
import type { Departure } from "./line";
import { planDeparture } from "./plan-departure";
import type { Policy } from "./policy";

/** A week's pattern, with room for some days that break it. */
const REMEMBERED = 14;

function isSame(a: readonly number[] = [], b: readonly number[] = []): boolean {
  return a.length === b.length && a.every((value, index) => value === b[index]);
}

function usesVariance({
  rule,
  settings: { quantile, balancedRule = BALANCED_DEFAULTS.rule },
}: Policy): boolean {
  return quantile !== undefined || [rule, balancedRule].some((id) => RULES[id].weighsRisk);
}

/**
 * Plans dates of one train and class, which share their stops and fares. Each problem is solved once: a mean is the
 * same on all dates, and a forecast with no season repeats every week.
 */
export function repeatingPlanner(policy: Policy): (departure: Departure) => Promise<Plan["outcome"]> {
  const inputs = usesVariance(policy)
    ? (["demand", "seats", "variance"] as const)
    : (["demand", "seats"] as const);
  const solved: { departure: Departure; outcome: Plan["outcome"] }[] = [];
  return async (departure) => {
    const known = solved.find((entry) =>
      inputs.every((input) => isSame(entry.departure[input], departure[input])),
    );
    if (known) return known.outcome;
    const { outcome } = await planDeparture(departure, policy.rule, policy.settings);
    if (solved.push({ departure, outcome }) > REMEMBERED) solved.shift();
    return outcome;
  };
}
