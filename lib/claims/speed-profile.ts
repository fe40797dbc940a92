import { lastPassing } from "@/lib/collections";

/**
 * How fast each package eats, told as how much it has eaten by each knot: a time at which some speed may
 * change. Between neighbouring knots every speed is constant. At knot 0 a package has only what it is
 * guaranteed, which is usually nothing, and at the last knot it has its whole demand.
 */
export interface SpeedProfile {
  lastKnot: number;
  /** From 0 to 1. For display only: amounts never pass through it, so they keep their precision. */
  timeAt(knot: number): number;
  eatenBy(packageIndex: number, knot: number): number;
}

/** A point `part / whole` of the way from one knot to the next. Dividing last keeps whole results whole. */
export interface Moment {
  knot: number;
  part: number;
  whole: number;
}

export function atKnot(knot: number): Moment {
  return { knot, part: 0, whole: 1 };
}

export function isBefore(a: Moment, b: Moment): boolean {
  return a.knot === b.knot ? a.part / a.whole < b.part / b.whole : a.knot < b.knot;
}

function interpolate(from: number, to: number, { part, whole }: Moment): number {
  return Math.min(to, from + ((to - from) * part) / whole);
}

/** What a package that nothing has stopped has eaten by a moment. */
export function eatenAt(profile: SpeedProfile, packageIndex: number, moment: Moment): number {
  const from = profile.eatenBy(packageIndex, moment.knot);
  return moment.part === 0 ? from : interpolate(from, profile.eatenBy(packageIndex, moment.knot + 1), moment);
}

export function timeOf(profile: SpeedProfile, moment: Moment): number {
  const from = profile.timeAt(moment.knot);
  return moment.part === 0 ? from : interpolate(from, profile.timeAt(moment.knot + 1), moment);
}

export function momentAt(profile: SpeedProfile, time: number): Moment {
  const knot = lastPassing(0, profile.lastKnot, (index) => profile.timeAt(index) <= time);
  if (knot === profile.lastKnot) return atKnot(knot);
  const start = profile.timeAt(knot);
  return { knot, part: time - start, whole: profile.timeAt(knot + 1) - start };
}

/** The distinct values, with 0, in rising order. */
export function knotsFrom(values: readonly number[]): number[] {
  const knots = [0];
  const rising = new Float64Array(values).sort();
  for (let rank = 0; rank < rising.length; rank++)
    if (rising[rank]! > knots[knots.length - 1]!) knots.push(rising[rank]!);
  return knots;
}
