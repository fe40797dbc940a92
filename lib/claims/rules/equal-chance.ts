import { lastPassing } from "@/lib/collections";
import type { DemandStep } from "../demand-steps";
import { knotsFrom, type SpeedProfile } from "../speed-profile";

/** The part of the time that the surest units take. */
const OPENING = 0.1;

/**
 * Each package eats along its own quantiles: units go out in order of their chance of being wanted, and units of
 * one chance in proportion. Packages that one good stops therefore run the same risk of selling out. Demands of
 * 60 for sure, and of 30 or 150, on 100 get 60 and 40.
 */
export function equalChanceProfile(
  demands: readonly number[],
  steps: readonly (readonly DemandStep[])[],
): SpeedProfile {
  // Knot k has served every step whose doubt is at most doubts[k - 1].
  const doubts = knotsFrom(steps.flatMap((own) => own.map(({ chance }) => 1 - chance)));
  const totals = steps.map((own) => {
    let total = 0;
    return [0, ...own.map(({ amount }) => (total += amount))];
  });
  return {
    lastKnot: doubts.length,
    timeAt: (knot) => (knot === 0 ? 0 : (OPENING + doubts[knot - 1]!) / (OPENING + doubts.at(-1)!)),
    eatenBy(index, knot) {
      if (knot === 0) return 0;
      const own = steps[index]!;
      const served = lastPassing(0, own.length, (count) => 1 - own[count - 1]!.chance <= doubts[knot - 1]!);
      return served === own.length ? demands[index]! : Math.min(demands[index]!, totals[index]![served]!);
    },
  };
}
