import { sum } from "@/lib/collections";
import type { PastDay } from "./past-days";

/** Whole weeks, so that weekdays match. */
const YEAR = 364;
/** A level is read from the three weeks around a day. */
const REACH = 10;
/** Until two years can be compared, this much of last year's movement is expected again. */
const ASSUMED_REPEAT = 0.7;
/** The weight of that assumption, as a sum of squared log movements. */
const ASSUMED_WEIGHT = 0.02;

/**
 * How the level will move from the last of some ordinary days to a later day, going by the same stretch a year
 * before. It is 1 wherever that stretch is not known. `lag` is how many days old the present level is.
 */
export function fitSeason(
  days: readonly PastDay[],
  weekdays: readonly number[],
): (day: number, lag: number) => number {
  const [first, last] = [days[0]!.number, days.at(-1)!.number];
  if (last - first < YEAR - REACH) return () => 1;
  const known = new Map<number, number>();
  function logLevel(centre: number): number {
    if (!known.has(centre)) {
      const near = days.filter(({ number }) => Math.abs(number - centre) <= REACH);
      const totals = near.map(({ total, weekday }) => total / weekdays[weekday]!).sort((a, b) => a - b);
      // Without the highest and the lowest, which may be odd days.
      const middle = totals.length > 4 ? totals.slice(1, -1) : totals;
      known.set(centre, totals.length < 3 ? NaN : Math.log(sum(middle) / middle.length + 1));
    }
    return known.get(centre)!;
  }

  let [products, squares] = [ASSUMED_REPEAT * ASSUMED_WEIGHT, ASSUMED_WEIGHT];
  for (let day = last - REACH; day - 28 - YEAR >= first; day -= 28) {
    const [now, before] = [
      logLevel(day) - logLevel(day - 28),
      logLevel(day - YEAR) - logLevel(day - 28 - YEAR),
    ];
    if (Number.isNaN(now + before)) continue;
    products += now * before;
    squares += before * before;
  }
  const repeat = Math.max(0, Math.min(1, products / squares));
  return (day, lag) => {
    const yearsBack = Math.max(1, Math.ceil((day - last) / YEAR));
    const start = Math.max(last - lag - YEAR, first);
    return Math.exp(repeat * (logLevel(day - yearsBack * YEAR) - logLevel(start))) || 1;
  };
}
