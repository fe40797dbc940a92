import { RULE_IDS, type RuleId } from "@/lib/claims/rules/registry";
import { InputError } from "@/lib/errors";
import { allocate, divide } from "./allocate";
import type { Allocation, Best, Comparison, FrontierPoint, Planning } from "./comparison";
import type { Departure } from "./line";
import { planningOf } from "./planning";
import { hasFares } from "./rule-inputs";
import { scorecardOf, totalsOf } from "./scorecard";
import type { PlanSettings } from "./settings";
import { standingOf } from "./standing";

const FRONTIER_SHARES = [1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0];

/**
 * Rules side by side under the same limits, each with what it gives up against the optimum. A rule that cannot
 * run is listed as unavailable; limits that conflict throw an InputError.
 */
export async function compareRules(
  departure: Departure,
  rules: readonly RuleId[] = RULE_IDS,
  settings: PlanSettings = {},
): Promise<Comparison> {
  const planning = planningOf(departure, settings);
  const best = await bestOf(planning);
  const frontier = await frontierOf(planning, best);
  const comparison: Comparison = { ...planning, outcomes: [], unavailable: [], best, frontier };
  for (const rule of rules) {
    const allocation = await attempt(planning, rule);
    if (allocation instanceof InputError) {
      comparison.unavailable.push({ rule, reason: allocation.message });
      continue;
    }
    comparison.outcomes.push({
      ...allocation,
      ...standingOf(planning, best, allocation.planned),
      exactTotals: totalsOf(planning, allocation.exact),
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
    const settings = { ...planning.settings, balancedShare: share };
    const allocation = await attempt({ ...planning, settings }, "balanced");
    if (allocation instanceof InputError) return [];
    points.push({ share, ...standingOf(planning, best, allocation.planned) });
  }
  return points;
}
