import { sum } from "@/lib/collections";
import { totalOf, type PastDay } from "./past-days";

/** Whole weeks, so that weekdays match. */
export const YEAR = 364;
/** A level is read from the three weeks around a day. */
const REACH = 10;
/** Until two years can be compared, this much of last year's movement is expected again. */
const ASSUMED_REPEAT = 0.7;
/** The weight of that assumption, as a sum of squared log movements. */
const ASSUMED_WEIGHT = 0.02;
/** The two years are compared by their movements over this many days. */
export const PERIOD = 28;

export interface Season {
  /**
   * How the level will move from the last day to a later one, going by the same stretch a year before. It is 1
   * wherever that stretch is not known. `lag` is how many days old the present level is.
   */
  factor: (day: number, lag: number) => number;
  /** How much of last year's movement is expected again, from 0 to 1. */
  repeat: number;
}

/** Of the train's total, from its ordinary days. */
export function fitSeason(days: readonly PastDay[], weekdays: readonly number[]): Season {
  const [first, last] = [days[0]!.number, days.at(-1)!.number];
  if (last - first < YEAR - REACH) return { factor: () => 1, repeat: ASSUMED_REPEAT };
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
  for (let day = last - REACH; day - PERIOD - YEAR >= first; day -= PERIOD) {
    const [now, before] = [
      logLevel(day) - logLevel(day - PERIOD),
      logLevel(day - YEAR) - logLevel(day - PERIOD - YEAR),
    ];
    if (Number.isNaN(now + before)) continue;
    products += now * before;
    squares += before * before;
  }
  const repeat = Math.max(0, Math.min(1, products / squares));
  function factor(day: number, lag: number): number {
    const yearsBack = Math.max(1, Math.ceil((day - last) / YEAR));
    const start = Math.max(last - lag - YEAR, first);
    return Math.exp(repeat * (logLevel(day - yearsBack * YEAR) - logLevel(start))) || 1;
  }
  return { factor, repeat };
}

/**
 * How much of last year's movement in the tickets' shares is expected again, from 0 to 1. `periods` holds the
 * passengers of each `PERIOD` in turn.
 */
export function ticketRepeat(periods: readonly Float64Array[]): number {
  const totals = periods.map(totalOf);
  const movement = (period: number, ticket: number): number =>
    Math.log(
      (periods[period]![ticket]! * totals[period - 1]!) / (periods[period - 1]![ticket]! * totals[period]!),
    );
  let [products, squares] = [ASSUMED_REPEAT * ASSUMED_WEIGHT, ASSUMED_WEIGHT];
  for (let period = YEAR / PERIOD + 1; period < periods.length; period++) {
    for (let ticket = 0; ticket < periods[period]!.length; ticket++) {
      const [now, before] = [movement(period, ticket), movement(period - YEAR / PERIOD, ticket)];
      if (!Number.isFinite(now + before)) continue;
      const share = periods[period]![ticket]! / totals[period]!;
      products += share * now * before;
      squares += share * before * before;
    }
  }
  return Math.max(0, Math.min(1, products / squares));
}
