import { indexesWhere, sum } from "@/lib/collections";
import { gini } from "./gini";
import type { Departure, Ticket } from "./line";
import { revenueOf } from "./money";

/** Figures that hold for unrounded amounts as well as for whole seats. */
export interface Totals {
  passengers: number;
  seatSegments: number;
  pairsWithNoSeat: number;
}

export interface Scorecard extends Totals {
  turnedAway: number;
  /** Seat-segments allocated over seat-segments offered; null if there are no seats. */
  loadFactor: number | null;
  /** Null if no ticket has a fare. */
  revenue: string | null;
  /** The lowest fill rate, and among equals the largest claim; null if every claim is met. */
  worstServed: { ticket: number; fillRate: number } | null;
  /** Of quota over claim, among tickets with a claim. */
  giniOfFillRates: number;
}

export function totalsOf(
  tickets: readonly Ticket[],
  claims: readonly number[],
  amounts: readonly number[],
): Totals {
  return {
    passengers: sum(amounts),
    seatSegments: sum(tickets.map(({ from, to }, index) => (to - from) * amounts[index]!)),
    pairsWithNoSeat: claims.filter((claim, index) => claim > 0 && amounts[index] === 0).length,
  };
}

export function scorecardOf(
  { seats, fares }: Pick<Departure, "seats" | "fares">,
  tickets: readonly Ticket[],
  claims: readonly number[],
  quotas: readonly number[],
): Scorecard {
  const totals = totalsOf(tickets, claims, quotas);
  const served = indexesWhere(claims, (claim) => claim > 0).map((ticket) => ({
    ticket,
    fillRate: quotas[ticket]! / claims[ticket]!,
  }));
  const [worst] = served.toSorted((a, b) => a.fillRate - b.fillRate || claims[b.ticket]! - claims[a.ticket]!);
  return {
    ...totals,
    turnedAway: sum(claims) - totals.passengers,
    loadFactor: sum(seats) === 0 ? null : totals.seatSegments / sum(seats),
    revenue: fares.some((fare) => fare !== null) ? revenueOf(quotas, fares) : null,
    worstServed: worst && worst.fillRate < 1 ? worst : null,
    giniOfFillRates: gini(served.map(({ fillRate }) => fillRate)),
  };
}
