import { sum } from "@/lib/collections";
import { fillRatesOf } from "./scorecard";

export interface LorenzPoint {
  /** A share of the tickets with a claim, the worst served first, and their share of all the fill rates. */
  tickets: number;
  service: number;
}

/**
 * The Lorenz curve of fill rates, from (0, 0) to (1, 1), with a point wherever it bends. The area between it and
 * the diagonal is half the scorecard's Gini.
 */
export function lorenzCurve(claims: readonly number[], quotas: readonly number[]): LorenzPoint[] {
  const rates = fillRatesOf(claims, quotas).sort((a, b) => a - b);
  const total = sum(rates);
  const points = [{ tickets: 0, service: 0 }];
  let served = 0;
  rates.forEach((rate, rank) => {
    served += rate;
    if (rate < (rates[rank + 1] ?? rate))
      points.push({ tickets: (rank + 1) / rates.length, service: served / total });
  });
  return [...points, { tickets: 1, service: 1 }];
}
