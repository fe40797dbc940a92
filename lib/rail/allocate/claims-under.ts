import { expectedUse, type DemandStep } from "@/lib/claims/demand-steps";
import { nestedSteps } from "@/lib/claims/nested-steps";
import type { Rule } from "@/lib/claims/rules/rule";
import { entryOf, sum } from "@/lib/collections";
import { mostQuota } from "../limits/applied-limits";
import { nestsIn } from "../network/buckets";
import type { Planning } from "./planning";
import { distributionOf } from "./risk";
import { ruleInputsOf } from "./rule-inputs";

/** Unless a quantile is chosen, a rule that weighs risk lets a ticket claim up to this one. */
const CEILING_QUANTILE = 0.99;
const REACH_QUANTILE = 0.9999;

const claimsMore = ({ variance, terms }: Planning, rule: Rule): boolean =>
  Boolean(rule.weighsRisk && variance) && terms.selling.quantile === undefined;

/** The most that a rule gives a ticket. A seat above the mean may well sell, so a rule that weighs risk goes on. */
export function claimUnder(planning: Planning, rule: Rule, ticket: number): number {
  const claim = planning.claims[ticket]!;
  if (!claimsMore(planning, rule)) return claim;
  const steps = planning.tickets[ticket]!.bucket && nestedStepsUnder(planning, rule).get(ticket);
  return steps
    ? sum(steps.map(({ amount }) => amount))
    : Math.max(claim, distributionOf(planning, ticket).quantile(CEILING_QUANTILE));
}

/** A planning with the claims that a rule works on. */
export function planningUnder(planning: Planning, rule: Rule): Planning {
  if (!rule.weighsRisk) return planning;
  const claims = planning.claims.map((_, ticket) => claimUnder(planning, rule, ticket));
  return { ...planning, claims, nestedSteps: nestedStepsUnder(planning, rule) };
}

/** The chance that a ticket's next seat sells, or for a nested bucket, its expected worth over the bucket's own value. */
export function chanceOfNext(planning: Planning, rule: Rule, ticket: number, seats: number): number {
  const steps = nestedStepsUnder(planning, rule).get(ticket);
  return steps
    ? expectedUse(steps, seats + 1) - expectedUse(steps, seats)
    : distributionOf(planning, ticket).atLeast(seats + 1);
}

/** Claims, ceilings and every explanation ask for the same steps. */
const known = new WeakMap<Planning, Map<Rule, Map<number, DemandStep[]>>>();

/** By ticket, for the nests whose buckets a rule values differently. A bucket that can sell no more is left out of its nest. */
export function nestedStepsUnder(planning: Planning, rule: Rule): ReadonlyMap<number, DemandStep[]> {
  if (!known.has(planning)) known.set(planning, new Map());
  return entryOf(known.get(planning)!, rule, () => {
    const steps = new Map<number, DemandStep[]>();
    const nests = nestsIn(planning.tickets);
    if (nests.length === 0 || !("values" in rule) || !claimsMore(planning, rule)) return steps;
    const values = rule.values(ruleInputsOf(planning));
    const limits = new Map(planning.limits.tickets.map((limit) => [limit.ticket, limit]));
    for (const nest of nests) {
      const open = nest.flatMap((ticket) => {
        const limit = limits.get(ticket) ?? { ticket };
        const { sold = 0 } = limit;
        const { atLeast, quantile } = distributionOf(planning, ticket);
        const reach = Math.min(mostQuota(limit), quantile(REACH_QUANTILE)) - sold;
        const more = (count: number): number => (count > reach ? 0 : atLeast(sold + count));
        return reach > 0 && values[ticket]! > 0
          ? { ticket, sold, value: values[ticket]!, reach, atLeast: more }
          : [];
      });
      if (open.length < 2 || open[0]!.value === open.at(-1)!.value) continue;
      nestedSteps(open).forEach((own, position) => {
        const { ticket, sold } = open[position]!;
        steps.set(ticket, sold > 0 ? [{ amount: sold, chance: 1 }, ...own] : own);
      });
    }
    return steps;
  });
}
