import { knotsFrom, type SpeedProfile } from "../speed-profile";

/**
 * Constrained equal awards (Theorem 2.1): all packages start together at one speed, and each stops at its
 * demand. Claims of 60 and 90 on 100 get 50 and 50.
 */
export function ceaProfile(demands: readonly number[]): SpeedProfile {
  const awards = knotsFrom(demands);
  const largestDemand = awards.at(-1)!;
  return {
    lastKnot: awards.length - 1,
    timeAt: (knot) => (largestDemand === 0 ? 1 : awards[knot]! / largestDemand),
    eatenBy: (index, knot) => Math.min(demands[index]!, awards[knot]!),
  };
}
