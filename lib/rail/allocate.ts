import { eat } from "@/lib/claims/eat";
import { BALANCED_DEFAULTS, RULES, type RuleId } from "@/lib/claims/rules/registry";
import { boundsOf, profileOf, seatsForQuotas } from "./bounds";
import type { Allocation, Planning } from "./comparison";
import { lineProblem } from "./line-problem";
import { optimiseSeats } from "./optimise-seats";
import { planningUnder } from "./risk";
import { ruleInputsOf } from "./rule-inputs";
import { segmentLoads } from "./tickets";
import { wholeQuotas } from "./whole-quotas";
import { withoutNoise } from "./whole-seats";

type Run = Pick<Allocation, "exact" | "fillings" | "bidPrices" | "guarantees">;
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
  const { tickets, limits, settings } = planning;
  let { exact, quotas } = division;
  if (limits.poolOnly.length > 0) {
    const { lowers } = boundsOf(planning);
    [exact, quotas] = [[...exact], [...quotas]];
    for (const ticket of limits.poolOnly) exact[ticket] = quotas[ticket] = lowers[ticket]!;
  }
  const loads = segmentLoads(limits.sellable.length, tickets, quotas);
  const pool = limits.sellable.map((seats, segment) => (settings.rigid ? 0 : seats - loads[segment]!));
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

  let run: Run;
  if ("profile" in rule) {
    const { allocation, runOuts } = eat(problem, profileOf(planning, rule));
    const fillings = runOuts.map(({ time, goods, stopped }) => ({
      time,
      segments: goods.filter((good) => good < segmentCount),
      caps: goods.filter((good) => good >= segmentCount).map((good) => good - segmentCount),
      stopped,
    }));
    run = { exact: allocation, fillings, bidPrices: null, guarantees: null };
  } else {
    const inputs = ruleInputsOf(planning);
    const values = rule.values(inputs);
    const steps = rule.weighsRisk ? inputs.demandSteps() : undefined;
    const guarantees = rule.guaranteesShare ? await guaranteesOf(planning, uppers, whole) : null;
    const floors = guarantees?.map((guarantee, ticket) => Math.max(guarantee, lowers[ticket]!)) ?? lowers;
    const { allocation, prices } = await optimiseSeats(planning, problem, floors, values, whole, steps);
    const bidPrices = { segments: prices.slice(0, segmentCount), caps: prices.slice(segmentCount) };
    run = { exact: allocation, fillings: [], bidPrices, guarantees };
  }

  const exact = run.exact.map(withoutNoise);
  const quotas = whole ? wholeQuotas(problem, segmentCount, tickets, run.exact) : exact;
  return { rule: ruleId, ...run, exact, quotas };
}

/** Rounding up keeps the promise of "at least", and still fits, since it never passes the fair rule's quota. */
async function guaranteesOf(
  planning: Planning,
  uppers: readonly number[],
  whole: boolean,
): Promise<number[]> {
  const { balancedShare = BALANCED_DEFAULTS.share, balancedRule = BALANCED_DEFAULTS.rule } =
    planning.settings;
  const { quotas } = await divide(planning, balancedRule, whole);
  return quotas.map((quota, ticket) =>
    Math.min(uppers[ticket]!, whole ? Math.ceil(withoutNoise(quota * balancedShare)) : quota * balancedShare),
  );
}
