import { RULE_IDS, type RuleId } from "@/lib/claims/rules/registry";
import { finiteOrNull, zeros } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { allocate, divide } from "../allocate/allocate";
import type { Allocation } from "../allocate/allocation";
import { planningOf, withRuleTerms, type Planning } from "../allocate/planning";
import { controlsOf } from "../controls/controls";
import { hasFares, type DepartureInputs } from "../network/departure-inputs";
import { wayOf, type WayOfSelling } from "../policy/aims";
import { NO_TERMS, type Terms } from "../policy/policy";
import { termsOfRule, type AsSet } from "../policy/rival-terms";
import { salesScoreOf, scoreOf, type Best, type SalesScore, type Score } from "../score/score";
import { scorecardOf, totalsOf, type Totals } from "../score/scorecard";

export interface Outcome extends Allocation, Score {
  exactTotals: Totals;
  /** With what the pool sells too. The figures above are of the rule alone. */
  sales: SalesScore;
  selling: WayOfSelling;
  releaseDays: number | null;
  /** By ticket. Null is no ceiling. */
  ceilings: (number | null)[];
}

/** The `balanced` rule with this `balancedShare`. */
export interface FrontierPoint extends Score {
  share: number;
}

export interface Comparison extends Planning {
  outcomes: Outcome[];
  /** The rules asked for that cannot run on this train with these settings. */
  unavailable: { rule: RuleId; reason: string }[];
  best: Best;
  /** The same if no seats were held back from quotas, which is the most that can be sold. */
  bestSales: Best;
  /** From fairest (share 1) to richest (share 0). Empty without fares. */
  frontier: FrontierPoint[];
}

const FRONTIER_SHARES = [1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0];

/**
 * Rules side by side under the same limits, each with what it gives up against the optimum. A rule that cannot
 * run is listed as unavailable; limits that conflict throw an InputError.
 */
export async function compareRules(
  inputs: DepartureInputs,
  rules: readonly RuleId[] = RULE_IDS,
  terms: Terms = NO_TERMS,
  asSet: AsSet = "all",
): Promise<Comparison> {
  const planning = planningOf(inputs, terms);
  const planningFor = (rule: RuleId): Planning =>
    withRuleTerms(planning, termsOfRule(rule, terms, asSet, Boolean(planning.variance)));
  // The frontier is the rule `balanced`, so it and the best are not bound by a floor that is another rule's.
  const general = planningFor("balanced");
  const best = await bestOf(general);
  const frontier = await frontierOf(general, best);
  const { limits } = planning;
  const bestSales = limits.heldBack.some(Boolean)
    ? await bestOf({ ...general, limits: { ...limits, heldBack: zeros(limits.heldBack.length) } })
    : best;
  const comparison: Comparison = { ...planning, outcomes: [], unavailable: [], best, bestSales, frontier };
  for (const rule of rules) {
    const own = planningFor(rule);
    const allocation = await attempt(own, rule);
    if (allocation instanceof InputError) {
      comparison.unavailable.push({ rule, reason: allocation.message });
      continue;
    }
    const controls = controlsOf(own, allocation);
    comparison.outcomes.push({
      ...allocation,
      ...scoreOf(planning, best, allocation.planned),
      exactTotals: totalsOf(planning, allocation.exact),
      sales: salesScoreOf(planning, bestSales, controls),
      selling: wayOf(own.terms.selling),
      releaseDays: controls.releaseDays,
      ceilings: controls.ceilings.map(finiteOrNull),
    });
  }
  return comparison;
}

async function attempt(planning: Planning, rule: RuleId): Promise<Allocation | InputError> {
  try {
    return await allocate(planning, rule);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

async function bestOf(planning: Planning): Promise<Best> {
  const richest = hasFares(planning) ? await divide(planning, "revenue") : null;
  const busiest = await divide(planning, "max-passengers");
  return {
    revenue: richest && scorecardOf(planning, richest.quotas).revenue,
    passengers: totalsOf(planning, busiest.quotas).passengers,
  };
}

async function frontierOf(planning: Planning, best: Best): Promise<FrontierPoint[]> {
  const points: FrontierPoint[] = [];
  for (const share of FRONTIER_SHARES) {
    const parameters = { ...planning.terms.parameters, balancedShare: share };
    const allocation = await attempt({ ...planning, terms: { ...planning.terms, parameters } }, "balanced");
    if (allocation instanceof InputError) return [];
    points.push({ share, ...scoreOf(planning, best, allocation.planned) });
  }
  return points;
}
