import { sum } from "@/lib/collections";
import { rangeOf, type DayForecast } from "./forecast";
import { RANGED_MEAN, type Trial } from "./rolling-origin";

/** With no trials to go by, a whole train's day is taken to stray by this share. */
const ASSUMED_SHARED_NOISE = 0.1;

/** How the chosen method did on days that it had not seen. Shares are null if there is nothing to measure. */
export interface Accuracy {
  days: number;
  /** As in `MethodScore`. */
  error: number | null;
  bias: number | null;
  /** The share of outcomes within their range, which is meant to be 0.8. */
  coverage: number | null;
}

/** For one ticket, or for all. Of all, only those forecast at five or more count towards the coverage. */
export function accuracyOf(trials: readonly Trial[], only?: number): Accuracy {
  let [errors, gaps, total, ranged, held] = [0, 0, 0, 0, 0];
  for (const { day, demand, variance } of trials) {
    for (const ticket of only === undefined ? demand.keys() : [only]) {
      const [mean, actual] = [demand[ticket]!, day.demand[ticket]!];
      if (Number.isNaN(actual)) continue;
      errors += Math.abs(mean - actual);
      gaps += mean - actual;
      total += actual;
      if (only === undefined && mean < RANGED_MEAN) continue;
      const [low, high] = rangeOf(mean, variance[ticket]!);
      ranged += 1;
      held += Number(low <= Math.round(actual) && Math.round(actual) <= high);
    }
  }
  const over = (part: number, whole: number): number | null => (whole > 0 ? part / whole : null);
  return {
    days: trials.length,
    error: over(errors, total),
    bias: over(gaps, total),
    coverage: over(held, ranged),
  };
}

/** Tickets rise and fall together, so a total strays further than their variances add up to. Trials tell how far. */
export function totalVariance(trials: readonly Trial[]): (forecast: DayForecast, drift: number) => number {
  const apart = sum(trials.map(({ variance }) => sum(variance)));
  const together = sum(trials.map(({ day, demand }) => (day.total - sum(demand)) ** 2));
  const [inflation, assumed] =
    apart > 0 ? [Math.max(1, together / apart), 0] : [1, ASSUMED_SHARED_NOISE ** 2];
  return ({ demand, variance }, drift) => {
    // Each ticket's variance has its own part of the drift, which the total must not count twice.
    const own = sum(variance.map((value, ticket) => Math.max(0, value - drift * demand[ticket]! ** 2)));
    return inflation * own + (drift + assumed) * sum(demand) ** 2;
  };
}
