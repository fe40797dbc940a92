import { lastPassing } from "@/lib/collections";
import type { Good } from "./problem";
import { atKnot, isBefore, type Moment, type SpeedProfile } from "./speed-profile";

/** Lets 0.1 + 0.2 fit into 0.3. */
const ROUNDING_ROOM = 1 + 4 * Number.EPSILON;

export interface EatingState {
  now: Moment;
  /** 1 for each package that has stopped. */
  stopped: Uint8Array;
  /** Final for the packages that have stopped. */
  allocation: number[];
}

/**
 * The last moment at which a good is within its capacity if no other good stops its packages first (the
 * paper's tₐᵏ), or null if it lasts to the end. Loads are summed afresh from non-negative terms, so a good of
 * 1e-6 stays accurate beside one of 1e9.
 */
export function runOutMoment(good: Good, profile: SpeedProfile, state: EatingState): Moment | null {
  let settledLoad = 0;
  const eaters: number[] = [];
  const amounts: number[] = [];
  good.packages.forEach((index, use) => {
    if (state.stopped[index]) {
      settledLoad += state.allocation[index]! * good.amounts[use]!;
    } else {
      eaters.push(index);
      amounts.push(good.amounts[use]!);
    }
  });

  function loadBy(knot: number): number {
    let load = settledLoad;
    for (let use = 0; use < eaters.length; use++) load += profile.eatenBy(eaters[use]!, knot) * amounts[use]!;
    return load;
  }
  const fits = (knot: number): boolean => loadBy(knot) <= good.capacity * ROUNDING_ROOM;

  if (eaters.length === 0 || fits(profile.lastKnot)) return null;
  const knot = lastPassing(state.now.knot, profile.lastKnot - 1, fits);
  const load = loadBy(knot);
  if (load >= good.capacity) return knot === state.now.knot ? state.now : atKnot(knot);
  const moment = { knot, part: good.capacity - load, whole: loadBy(knot + 1) - load };
  return isBefore(moment, state.now) ? state.now : moment;
}
