import { seededRandom } from "@/lib/statistics/random";
import type { Interval } from "./vocabulary";

const RESAMPLES = 400;
const TAIL = 0.025;

/** Which run of which date. */
export type Draw = readonly [date: number, run: number];

/**
 * Bootstrap samples of a period: as many dates as it has, drawn with replacement, each with one of its runs. A date
 * is drawn whole, since the trains of one date have their good and bad luck together.
 */
export function resamples(dates: number, runs: number): Draw[][] {
  const random = seededRandom(1);
  return Array.from({ length: RESAMPLES }, () =>
    Array.from({ length: dates }, (): Draw => [Math.floor(random() * dates), Math.floor(random() * runs)]),
  );
}

/** The middle 95% of some values. */
export function intervalOf(values: readonly number[]): Interval {
  const sorted = new Float64Array(values).sort();
  const cut = Math.floor(TAIL * sorted.length);
  return [sorted[cut]!, sorted[sorted.length - 1 - cut]!];
}
