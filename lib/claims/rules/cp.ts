import type { SpeedProfile } from "../speed-profile";

/**
 * Constrained proportional (Theorem 2.3): each package eats at a speed equal to its demand. Claims of 60 and
 * 90 on 100 get 40 and 60.
 */
export function cpProfile(demands: readonly number[]): SpeedProfile {
  return { lastKnot: 1, timeAt: (knot) => knot, eatenBy: (index, knot) => demands[index]! * knot };
}
