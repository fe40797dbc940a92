import { lastPassing } from "@/lib/collections";
import { atKnot, eatenAt, timeOf, type Moment, type SpeedProfile } from "./speed-profile";

/** The least and the most that each package may get. */
export interface Bounds {
  lowers: readonly number[];
  uppers: readonly number[];
}

/**
 * A profile held within bounds. A package starts at its lower bound, waits there until its own curve catches up,
 * and stops at its upper bound. A bound that the rule would have kept anyway therefore changes nothing, which
 * would not be so if it were taken off the demand.
 */
export function boundedProfile(profile: SpeedProfile, { lowers, uppers }: Bounds): SpeedProfile {
  const moments = Array.from({ length: profile.lastKnot + 1 }, (_, knot) => atKnot(knot));
  lowers.forEach((lower, index) => {
    if (lower < uppers[index]!)
      moments.push(...crossing(profile, index, lower), ...crossing(profile, index, uppers[index]!));
  });
  moments.sort((a, b) => a.knot - b.knot || a.part / a.whole - b.part / b.whole);
  return {
    lastKnot: moments.length - 1,
    timeAt: (knot) => timeOf(profile, moments[knot]!),
    eatenBy: (index, knot) =>
      Math.max(lowers[index]!, Math.min(uppers[index]!, eatenAt(profile, index, moments[knot]!))),
  };
}

/** The moment, if it falls between two knots, at which a package has eaten an amount. */
function crossing(profile: SpeedProfile, index: number, amount: number): Moment[] {
  if (amount === 0 || amount >= profile.eatenBy(index, profile.lastKnot)) return [];
  const knot = lastPassing(0, profile.lastKnot, (candidate) => profile.eatenBy(index, candidate) <= amount);
  const from = profile.eatenBy(index, knot);
  return from === amount
    ? []
    : [{ knot, part: amount - from, whole: profile.eatenBy(index, knot + 1) - from }];
}
