import type { DemandStep } from "@/lib/claims/demand-steps";
import { demandDistribution, type DemandDistribution } from "@/lib/statistics/demand-distribution";
import type { Planning } from "./planning";

/** Seats that go unsold less often than this count as sure to sell. */
const SURE = 1e-6;
/** A wider range of demand is told in steps of several seats. */
const MOST_STEPS = 100;

export const NO_SPREAD_NOTE =
  "This demand has no spread, so the rules that weigh risk take it as certain. Plan on a forecast or on several dates.";

/** Of a ticket's whole demand. Its bookings are certain, and only the rest has a spread. */
export function distributionOf({ demand, variance, sold }: Planning, ticket: number): DemandDistribution {
  const booked = sold?.[ticket] ?? 0;
  const rest = demandDistribution(demand[ticket]! - booked, variance?.[ticket] ?? 0);
  return booked === 0
    ? rest
    : {
        atLeast: (count) => rest.atLeast(count - booked),
        quantile: (chance) => booked + rest.quantile(chance),
      };
}

/** By ticket, the chance that each seat up to its claim is wanted. */
export function demandStepsOf(planning: Planning): DemandStep[][] {
  return planning.claims.map((claim, ticket) => {
    if (claim === 0) return [];
    if (planning.nestedSteps?.has(ticket)) return planning.nestedSteps.get(ticket)!;
    if (!planning.variance) return [{ amount: claim, chance: 1 }];
    const { atLeast, quantile } = distributionOf(planning, ticket);
    const sure = Math.min(claim, quantile(SURE));
    const width = Math.ceil((claim - sure) / MOST_STEPS);
    const steps = sure > 0 ? [{ amount: sure, chance: 1 }] : [];
    for (let start = sure; start < claim; start += width) {
      const amount = Math.min(width, claim - start);
      steps.push({ amount, chance: atLeast(start + Math.ceil(amount / 2)) });
    }
    return steps;
  });
}
