import { knotsFrom, type SpeedProfile } from "../speed-profile";

/**
 * Constrained equal losses (Theorem 2.2): all packages eat at one speed, each starting just in time to finish
 * with the rest. Claims of 60 and 90 on 100 get 35 and 65.
 */
export function celProfile(demands: readonly number[]): SpeedProfile {
  const losses = knotsFrom(demands).reverse();
  const largestDemand = losses[0]!;
  return {
    lastKnot: losses.length - 1,
    timeAt: (knot) => (largestDemand === 0 ? 1 : 1 - losses[knot]! / largestDemand),
    eatenBy: (index, knot) => Math.max(0, demands[index]! - losses[knot]!),
  };
}
