import { lastPassing } from "@/lib/collections";

/**
 * How fast each package eats, told as how much it has eaten by each knot: a time at which some speed may
 * change. Between neighbouring knots every speed is constant. A package has eaten nothing at knot 0 and its
 * whole demand at the last knot.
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

function interpolate({ knot, part, whole }: Moment, valueAt: (knot: number) => number): number {
  const from = valueAt(knot);
  if (part === 0) return from;
  const to = valueAt(knot + 1);
  return Math.min(to, from + ((to - from) * part) / whole);
}

/** What a package that nothing has stopped has eaten by a moment. */
export function eatenAt(profile: SpeedProfile, packageIndex: number, moment: Moment): number {
  return interpolate(moment, (knot) => profile.eatenBy(packageIndex, knot));
}

export function timeOf(profile: SpeedProfile, moment: Moment): number {
  return interpolate(moment, (knot) => profile.timeAt(knot));
}

export function momentAt(profile: SpeedProfile, time: number): Moment {
  const knot = lastPassing(0, profile.lastKnot, (index) => profile.timeAt(index) <= time);
  if (knot === profile.lastKnot) return atKnot(knot);
  const start = profile.timeAt(knot);
  return { knot, part: time - start, whole: profile.timeAt(knot + 1) - start };
}

/** The distinct values, with 0, in rising order. */
export function knotsFrom(values: Iterable<number>): number[] {
  return [...new Set(values).add(0)].sort((a, b) => a - b);
}
