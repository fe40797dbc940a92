import { sum } from "@/lib/collections";
import { median } from "./median";
import type { PastDay } from "./past-days";

/** The usual level around a day is the median of this many days on either side. */
const NEIGHBOURS = 7;
/** A day is odd beyond this many deviations from the usual. */
const ODD = 2;
/** A day's noise as a share of its total, while no weekday has been seen twice. */
const ASSUMED_NOISE = 0.15;
/** Weekdays are taken to differ by at least this share, however alike they look. */
const LEAST_WEEKDAY_SPREAD = 0.04;
/** Below this, counts are too coarse for a median. */
const SMALL_TOTAL = 5;

/** A train's total demand: its weekly pattern, and its level once that and odd days are taken out. */
export interface TrainLevel {
  /** By weekday, about 1. */
  weekdays: number[];
  /** By day: the total that its neighbours and its weekday suggest. */
  usual: number[];
  /** By day: 1, or less for an odd one. */
  weights: number[];
  /** The level after the last day, where a day counts half as much as one `halfLife` departures later. */
  level: (halfLife: number) => number;
}

export function fitTrainLevel(days: readonly PastDay[]): TrainLevel {
  let weekdays = new Array<number>(7).fill(1);
  let noise = ASSUMED_NOISE;
  let around: number[] = [];
  // The second round measures each day against neighbours that no longer carry their own weekdays.
  for (let round = 0; round < 2; round++) {
    around = runningLevel(days.map(({ total, weekday }) => total / weekdays[weekday]!));
    const ratios = weekdays.map((): number[] => []);
    days.forEach(
      ({ total, weekday }, day) => around[day]! > 0 && ratios[weekday]!.push(total / around[day]!),
    );
    noise = noiseOf(ratios, sum(around) / around.length);
    weekdays = weekdayFactors(ratios, noise);
  }

  const usual = days.map(({ weekday }, day) => around[day]! * weekdays[weekday]!);
  const reach = usual.map((total) => ODD * Math.sqrt((noise * total) ** 2 + total + 1));
  const gaps = days.map(({ total }, day) => total - usual[day]!);
  const weights = gaps.map((gap, day) => Math.min(1, (reach[day]! / gap) ** 2));
  return {
    weekdays,
    usual,
    weights,
    level(halfLife) {
      const decay = 0.5 ** (1 / halfLife);
      let [totals, factors] = [0, 0];
      days.forEach(({ weekday }, day) => {
        totals = decay * totals + usual[day]! + clamped(gaps[day]!, reach[day]!);
        factors = decay * factors + weekdays[weekday]!;
      });
      return totals / factors;
    },
  };
}

export function clamped(value: number, reach: number): number {
  return Math.max(-reach, Math.min(reach, value));
}

function runningLevel(totals: number[]): number[] {
  return totals.map((_, day) => {
    const near = totals.slice(Math.max(0, day - NEIGHBOURS), day + NEIGHBOURS + 1);
    const middle = median(near);
    return middle >= SMALL_TOTAL ? middle : sum(near) / near.length;
  });
}

/** From the steps between one weekday and the next of its kind, which no weekly pattern can inflate. */
function noiseOf(ratios: number[][], level: number): number {
  const steps = ratios.flatMap((own) => own.slice(1).map((ratio, week) => Math.abs(ratio - own[week]!)));
  if (steps.length < 3) return ASSUMED_NOISE;
  // Most steps of a very small count are 0, so their median says nothing.
  return level < SMALL_TOTAL
    ? Math.sqrt(sum(steps.map((step) => step * step)) / steps.length / 2)
    : median(steps) / 0.954;
}

/** Each weekday's own ratio, drawn towards the rest as far as noise could explain the difference. */
function weekdayFactors(ratios: number[][], noise: number): number[] {
  const own = ratios.map((values) => {
    const middle = median(values);
    return middle + sum(values.map((value) => clamped(value - middle, ODD * noise))) / values.length;
  });
  const seen = own.flatMap((ratio, weekday) =>
    Number.isNaN(ratio) ? [] : { ratio, error: noise ** 2 / ratios[weekday]!.length },
  );
  const centre = sum(seen.map(({ ratio }) => ratio)) / seen.length;
  if (!(centre > 0)) return own.map(() => 1);
  const excess = sum(seen.map(({ ratio, error }) => (ratio - centre) ** 2 - error)) / seen.length;
  const spread = Math.max(excess, LEAST_WEEKDAY_SPREAD ** 2);
  return own.map((ratio, weekday) => {
    if (Number.isNaN(ratio)) return 1;
    const trust = spread / (spread + noise ** 2 / ratios[weekday]!.length);
    // Never quite 0, since totals are divided by it.
    return Math.max(0.001, 1 + trust * (ratio / centre - 1));
  });
}
