import { InputError } from "@/lib/errors";
import type { SpeedProfile } from "./speed-profile";

/** How much a package has eaten by a time from 0 to 1. It must never fall. */
export type CumulativeCurve = (time: number) => number;

const STEPS = 2 ** 52;

/**
 * Any non-decreasing cumulative curves. Knots lie as close as floating point allows, so the engine's search
 * for the knot at which a good runs out is root finding by bisection. Curves that jump at the same time share
 * what is left in proportion to their jumps, and a curve is cut off at its package's demand.
 */
export function curveProfile(demands: readonly number[], curves: readonly CumulativeCurve[]): SpeedProfile {
  if (curves.length !== demands.length)
    throw new InputError(`there are ${curves.length} curves, but ${demands.length} packages`);
  demands.forEach((demand, index) => {
    const total = curves[index]!(1);
    if (!(total >= demand * (1 - 1e-9))) {
      throw new InputError(
        `curves[${index}] reaches ${total} by time 1, short of the package's demand of ${demand}`,
      );
    }
  });
  return {
    lastKnot: STEPS,
    timeAt: (knot) => knot / STEPS,
    eatenBy(index, knot) {
      if (knot === 0) return 0;
      return knot === STEPS ? demands[index]! : Math.min(demands[index]!, curves[index]!(knot / STEPS));
    },
  };
}
