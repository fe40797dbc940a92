import { largest, sum } from "@/lib/collections";
import type { SpeedProfile } from "../speed-profile";

/**
 * Relative speeds over phases of equal length, as shares of each package's demand. They are scaled so that the
 * fastest package finishes with the last phase, and slower ones eat the rest in a closing phase. Claims of 60
 * and 90 with speeds [2] and [1] on 70 get 40 and 30.
 */
export function phasedProfile(
  demands: readonly number[],
  speeds: readonly (readonly number[])[],
): SpeedProfile {
  const phases = largest(speeds.map(({ length }) => length));
  const totals = speeds.map(sum);
  const fastest = largest(totals) || 1;
  const lastKnot = totals.every((total) => total === fastest) ? Math.max(1, phases) : phases + 1;
  return {
    lastKnot,
    timeAt: (knot) => knot / lastKnot,
    eatenBy: (index, knot) =>
      knot === lastKnot ? demands[index]! : demands[index]! * (sum(speeds[index]!.slice(0, knot)) / fastest),
  };
}
