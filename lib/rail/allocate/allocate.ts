import { applyRule, type Eaten, type Optimised } from "@/lib/claims/apply-rule";
import type { Problem } from "@/lib/claims/problem";
import { BALANCED_DEFAULTS, RULES, type RuleId } from "@/lib/claims/rules/registry";
import { withoutNoise } from "@/lib/without-noise";
import { seatsForQuotas } from "../limits/applied-limits";
import { segmentLoads } from "../network/tickets";
import { lineProblem } from "../optimum/line-problem";
import { seatSolver, withLeftoversGiven } from "../optimum/optimise-seats";
import { wholeQuotas } from "../optimum/whole-quotas";
import type { Allocation } from "./allocation";
import { boundsOf, profileOf } from "./bounds";
import type { Planning } from "./planning";
import { planningUnder } from "./risk";
import { ruleInputsOf } from "./rule-inputs";

type ExactResult = Pick<Allocation, "exact" | "fillings" | "bidPrices" | "guarantees">;
/** What a rule gives, before any of it is handed to the pool. */
export type Division = Omit<Allocation, "planned" | "loads" | "pool">;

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

/** Tickets that sell from the pool only keep no more than their least quota. */
export function withPool(planning: Planning, division: Division): Allocation {
  const { tickets, limits, terms } = planning;
  let { exact, quotas } = division;
  if (limits.poolOnly.length > 0) {
    const { lowers } = boundsOf(planning);
    [exact, quotas] = [[...exact], [...quotas]];
    for (const ticket of limits.poolOnly) exact[ticket] = quotas[ticket] = lowers[ticket]!;
  }
  const loads = segmentLoads(limits.sellable.length, tickets, quotas);
  const pool = limits.sellable.map((seats, segment) => (terms.selling.rigid ? 0 : seats - loads[segment]!));
  return { ...division, exact, quotas, planned: division.quotas, loads, pool };
}

/** Feasible and efficient under the limits. */
export async function divide(given: Planning, ruleId: RuleId, whole = true): Promise<Division> {
  const rule = RULES[ruleId];
  const planning = planningUnder(given, rule);
  const { tickets, limits } = planning;
  const segmentCount = planning.seats.length;
  const { lowers, uppers } = boundsOf(planning);
  const problem = lineProblem(seatsForQuotas(limits), tickets, uppers, limits.caps);

  const result = await applyRule(rule, {
    problem,
    inputs: ruleInputsOf(planning),
    lowers,
    profileOf: (fair) => profileOf(planning, fair),
    guarantees: () => guaranteesOf(planning, uppers, whole),
    maximiseLinear: seatSolver(segmentCount, tickets, whole),
  });
  const run =
    "profile" in result ? fromEating(result, segmentCount) : fromOptimum(result, problem, segmentCount);
  const exact = run.exact.map(withoutNoise);
  const quotas = whole ? wholeQuotas(problem, segmentCount, tickets, run.exact) : exact;
  return { rule: ruleId, ...run, exact, quotas };
}

function fromEating({ allocation, runOuts }: Eaten, segmentCount: number): ExactResult {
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
): Promise<number[]> {
  const { balancedShare = BALANCED_DEFAULTS.share, balancedRule = BALANCED_DEFAULTS.rule } =
    planning.terms.parameters;
  const { quotas } = await divide(planning, balancedRule, whole);
  return quotas.map((quota, ticket) =>
    Math.min(uppers[ticket]!, whole ? Math.ceil(withoutNoise(quota * balancedShare)) : quota * balancedShare),
  );
}
