import { eat } from "@/lib/claims/eat";
import { BALANCED_DEFAULTS, RULES, type RuleId } from "@/lib/claims/rules/registry";
import { boundsOf, profileOf, seatsForQuotas } from "./bounds";
import type { Allocation, Planning } from "./comparison";
import { lineProblem } from "./line-problem";
import { optimiseSeats } from "./optimise-seats";
import { ruleInputsOf } from "./rule-inputs";
import { segmentLoads } from "./tickets";
import { wholeQuotas } from "./whole-quotas";
import { withoutNoise } from "./whole-seats";

type Run = Pick<Allocation, "exact" | "fillings" | "bidPrices" | "guarantees">;

/**
 * One rule's quotas: feasible and efficient under the limits, and whole unless `whole` is off. Throws an
 * InputError if the rule lacks something that it needs, such as fares.
 */
export async function allocate(
  planning: Planning,
  ruleId: RuleId,
  { whole = true } = {},
): Promise<Allocation> {
  const { tickets, limits } = planning;
  const segmentCount = planning.seats.length;
  const rule = RULES[ruleId];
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
    const values = rule.values(ruleInputsOf(planning));
    const guarantees = rule.guaranteesShare ? await guaranteesOf(planning, whole) : null;
    const floors = guarantees?.map((guarantee, ticket) => Math.max(guarantee, lowers[ticket]!)) ?? lowers;
    const { allocation, prices } = await optimiseSeats(planning, problem, floors, values, whole);
    const bidPrices = { segments: prices.slice(0, segmentCount), caps: prices.slice(segmentCount) };
    run = { exact: allocation, fillings: [], bidPrices, guarantees };
  }

  const exact = run.exact.map(withoutNoise);
  const quotas = whole ? wholeQuotas(problem, segmentCount, tickets, run.exact) : exact;
  const loads = segmentLoads(segmentCount, tickets, quotas);
  const pool = limits.sellable.map((seats, segment) => seats - loads[segment]!);
  return { rule: ruleId, ...run, exact, quotas, loads, pool };
}

/** Rounding up keeps the promise of "at least", and still fits, since it never passes the fair rule's quota. */
async function guaranteesOf(planning: Planning, whole: boolean): Promise<number[]> {
  const { balancedShare = BALANCED_DEFAULTS.share, balancedRule = BALANCED_DEFAULTS.rule } =
    planning.settings;
  const { quotas } = await allocate(planning, balancedRule, { whole });
  return quotas.map((quota) =>
    whole ? Math.ceil(withoutNoise(quota * balancedShare)) : quota * balancedShare,
  );
}
