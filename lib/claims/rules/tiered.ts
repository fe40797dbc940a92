import { unique } from "@/lib/collections";
import type { SpeedProfile } from "../speed-profile";

/**
 * Priority tiers: packages of the highest priority eat first, in proportion to their demands, and the next tier
 * starts when they finish. Claims of 60 and 90 with priorities 1 and 2 on 100 get 10 and 90.
 */
export function tieredProfile(demands: readonly number[], priorities: readonly number[]): SpeedProfile {
  const falling = unique(priorities).sort((a, b) => b - a);
  return {
    lastKnot: falling.length,
    timeAt: (knot) => (falling.length === 0 ? 1 : knot / falling.length),
    eatenBy: (index, knot) => (knot > 0 && priorities[index]! >= falling[knot - 1]! ? demands[index]! : 0),
  };
}
