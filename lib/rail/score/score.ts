import type { Planning } from "../allocate/planning";
import type { Controls } from "../controls/controls";
import { serveClaims } from "../controls/serve-claims";
import { moneyDifference } from "../network/money";
import { scorecardOf, type Scorecard } from "./scorecard";

/** The most that any quotas could earn, and the most that any could carry, under the same limits. */
export interface Best {
  revenue: string | null;
  passengers: number;
}

/** What is given up against the best. Negative only for quotas that break the limits or oversell. */
export interface PriceOfFairness {
  revenue: string | null;
  revenueShare: number | null;
  passengers: number;
  passengerShare: number;
}

/** How a set of quotas does. Seats above a ticket's claim carry nobody and earn nothing. */
export interface Score {
  scorecard: Scorecard;
  /** 1 less the Gini of fill rates: 1 when every ticket gets the same share of its claim. */
  fairness: number;
  priceOfFairness: PriceOfFairness;
}

export function scoreOf(planning: Planning, best: Best, quotas: readonly number[]): Score {
  const scorecard = scorecardOf(planning, quotas);
  const revenue = moneyDifference(best.revenue, scorecard.revenue);
  const passengers = best.passengers - scorecard.passengers;
  const shareOf = (part: number, total: number): number => (total === 0 ? 0 : part / total);
  return {
    scorecard,
    fairness: 1 - scorecard.giniOfFillRates,
    priceOfFairness: {
      revenue,
      revenueShare: revenue === null ? null : shareOf(Number(revenue), Number(best.revenue)),
      passengers,
      passengerShare: shareOf(passengers, best.passengers),
    },
  };
}

/** How controls do under the selling rule, if the claims are exactly what is asked for. */
export interface SalesScore extends Score {
  /** By ticket. */
  served: number[];
}

export function salesScoreOf(planning: Planning, best: Best, controls: Controls): SalesScore {
  const served = serveClaims(planning, controls);
  return { ...scoreOf(planning, best, served), served };
}
