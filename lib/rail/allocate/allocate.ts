import { applyRule, type Eaten, type Optimised } from "@/lib/claims/apply-rule";
import type { Problem } from "@/lib/claims/problem";
import { BALANCED_DEFAULTS, RULES, type RuleId } from "@/lib/claims/rules/registry";
import { zeros } from "@/lib/collections";
import { withoutNoise } from "@/lib/without-noise";
import { capsForQuotas, seatsForQuotas } from "../limits/applied-limits";
import { segmentLoads } from "../network/tickets";
import { lineProblem } from "../optimum/line-problem";
import { seatSolver, withLeftoversGiven } from "../optimum/optimise-seats";
import { wholeQuotas } from "../optimum/whole-quotas";
import type { Allocation, Division } from "./allocation";
import { boundsOf, profileOf } from "./bounds";
import { isReleased, type Planning } from "./planning";
import { planningUnder } from "./claims-under";
import { ruleInputsOf } from "./rule-inputs";
import { meetStationFloor } from "./station-floor";

type ExactResult = Pick<Allocation, "exact" | "fillings" | "bidPrices" | "guarantees">;

/**
 * One rule's quotas and pool, whole unless `whole` is off. Throws an InputError if the rule lacks something that
 * it needs, such as fares.
 */
export async function allocate(
  planning: Planning,
  ruleId: RuleId,
  { whole = true } = {},
): Promise<Allocation> {
  return withPool(planning, await divide(planning, ruleId, whole));
}

/** Tickets that sell from the pool only keep no more than their least quota. Under ceilings all do, and after the release none keeps any. */
export function withPool(planning: Planning, division: Division): Allocation {
  const { tickets, limits, terms } = planning;
  let { exact, quotas } = division;
  if (isReleased(planning)) quotas = planning.sold ?? zeros(quotas.length);
  else if (terms.selling.ceilings) quotas = [...boundsOf(planning).lowers];
  else if (limits.poolOnly.length > 0) {
    const { lowers } = boundsOf(planning);
    [exact, quotas] = [[...exact], [...quotas]];
    for (const ticket of limits.poolOnly) exact[ticket] = quotas[ticket] = lowers[ticket]!;
  }
  const loads = segmentLoads(limits.sellable.length, tickets, quotas);
  const pool = limits.sellable.map((seats, segment) =>
    terms.selling.rigid ? 0 : Math.max(0, seats - loads[segment]!),
  );
  return { ...division, exact, quotas, planned: division.quotas, loads, pool };
}

/** Feasible and efficient under the limits. */
export async function divide(planning: Planning, ruleId: RuleId, whole = true): Promise<Division> {
  const division = await divideAbove(planning, ruleId, whole, null);
  return planning.terms.selling.stationFloor
    ? meetStationFloor(planning, division, (floorSeats) => divideAbove(planning, ruleId, whole, floorSeats))
    : division;
}

async function divideAbove(
  given: Planning,
  ruleId: RuleId,
  whole: boolean,
  floorSeats: number[] | null,
): Promise<Division> {
  const rule = RULES[ruleId];
  const planning = planningUnder(given, rule);
  const { tickets, limits } = planning;
  const segmentCount = planning.seats.length;
  const { lowers, uppers } = boundsOf(planning, floorSeats);
  const problem = lineProblem(seatsForQuotas(limits), tickets, uppers, capsForQuotas(limits));

  const result = await applyRule(rule, {
    problem,
    inputs: ruleInputsOf(planning),
    lowers,
    profileOf: (fair) => profileOf(planning, fair, floorSeats),
    guarantees: () => guaranteesOf(planning, uppers, whole, floorSeats),
    maximiseLinear: seatSolver(segmentCount, tickets, whole),
  });
  const run =
    "profile" in result ? fromEating(result, segmentCount) : fromOptimum(result, problem, segmentCount);
  const exact = run.exact.map(withoutNoise);
  // An optimum means to favour one bucket over another.
  const evensBuckets = "profile" in result && !planning.roundsPairsAlone;
  const quotas = whole ? wholeQuotas(problem, segmentCount, tickets, run.exact, evensBuckets) : exact;
  return { rule: ruleId, ...run, exact, quotas, floorSeats, floorMisses: [] };
}

export function fromEating({ allocation, runOuts }: Eaten, segmentCount: number): ExactResult {
  const fillings = runOuts.map(({ time, goods, stopped }) => ({
    time,
    segments: goods.filter((good) => good < segmentCount),
    caps: goods.filter((good) => good >= segmentCount).map((good) => good - segmentCount),
    stopped,
  }));
  return { exact: allocation, fillings, bidPrices: null, guarantees: null };
}

function fromOptimum(optimum: Optimised, problem: Problem, segmentCount: number): ExactResult {
  const prices = optimum.prices.map((price) => Math.round(price * 1e6) / 1e6);
  return {
    exact: withLeftoversGiven(problem, optimum),
    fillings: [],
    bidPrices: { segments: prices.slice(0, segmentCount), caps: prices.slice(segmentCount) },
    guarantees: optimum.guarantees,
  };
}

/** Rounding up keeps the promise of "at least", and still fits, since it never passes the fair rule's quota. */
async function guaranteesOf(
  planning: Planning,
  uppers: readonly number[],
  whole: boolean,
  floorSeats: number[] | null,
): Promise<number[]> {
  const { balancedShare = BALANCED_DEFAULTS.share, balancedRule = BALANCED_DEFAULTS.rule } =
    planning.terms.parameters;
  const { quotas } = await divideAbove(planning, balancedRule, whole, floorSeats);
  return quotas.map((quota, ticket) =>
    Math.min(uppers[ticket]!, whole ? Math.ceil(withoutNoise(quota * balancedShare)) : quota * balancedShare),
  );
}
