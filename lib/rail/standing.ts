import type { Best, Planning, Standing } from "./comparison";
import { moneyDifference } from "./money";
import { scorecardOf } from "./scorecard";

export function standingOf(planning: Planning, best: Best, quotas: readonly number[]): Standing {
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
