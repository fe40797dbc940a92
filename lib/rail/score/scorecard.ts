import { sum } from "@/lib/collections";
import { gini } from "@/lib/statistics/gini";
import type { Planning } from "../allocate/planning";
import { totalsByPair } from "../network/buckets";
import { hasFares } from "../network/departure-inputs";
import type { Ticket } from "../network/line";
import { revenueOf } from "../network/money";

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

type Market = Pick<Planning, "seats" | "fares" | "tickets" | "claims">;

/** Seats above a ticket's claim carry nobody. */
function carriedOf(claims: readonly number[], amounts: readonly number[]): number[] {
  return claims.map((claim, ticket) => Math.min(claim, amounts[ticket]!));
}

/** The share of its claim that each ticket with a claim gets. */
export function fillRatesOf(claims: readonly number[], quotas: readonly number[]): number[] {
  return claims
    .map((claim, ticket) => Math.min(1, quotas[ticket]! / claim))
    .filter((_, ticket) => claims[ticket]! > 0);
}

export function totalsOf({ tickets, claims }: Market, amounts: readonly number[]): Totals {
  const carried = carriedOf(claims, amounts);
  return {
    passengers: sum(carried),
    seatSegments: sum(tickets.map(({ from, to }, index) => (to - from) * carried[index]!)),
    pairsWithNoSeat: pairsLeftOut(tickets, claims, carried),
  };
}

export function scorecardOf(market: Market, quotas: readonly number[]): Scorecard {
  const { seats, claims } = market;
  const totals = totalsOf(market, quotas);
  return {
    ...totals,
    ...headlineOf(market, quotas),
    loadFactor: sum(seats) === 0 ? null : totals.seatSegments / sum(seats),
    worstServed: worstServedOf(claims, quotas),
    giniOfFillRates: gini(fillRatesOf(claims, quotas)),
  };
}

export type Headline = Pick<Scorecard, "passengers" | "turnedAway" | "revenue">;

/** The figures that are stored with a plan. The rest of a scorecard takes a tenth of the time of planning. */
export function headlineOf(market: Market, quotas: readonly number[]): Headline {
  const carried = carriedOf(market.claims, quotas);
  return {
    passengers: sum(carried),
    turnedAway: sum(market.claims) - sum(carried),
    revenue: hasFares(market) ? revenueOf(carried, market.fares) : null,
  };
}

function worstServedOf(claims: readonly number[], quotas: readonly number[]): Scorecard["worstServed"] {
  let worst: Scorecard["worstServed"] = null;
  claims.forEach((claim, ticket) => {
    if (quotas[ticket]! >= claim) return;
    const fillRate = quotas[ticket]! / claim;
    if (!worst || fillRate < worst.fillRate || (fillRate === worst.fillRate && claim > claims[worst.ticket]!))
      worst = { ticket, fillRate };
  });
  return worst;
}

function pairsLeftOut(
  tickets: readonly Ticket[],
  demand: readonly number[],
  quotas: readonly number[],
): number {
  const given = totalsByPair(tickets, quotas);
  return totalsByPair(tickets, demand).filter((passengers, pair) => passengers > 0 && given[pair] === 0)
    .length;
}
