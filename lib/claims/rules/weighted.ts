import { knotsFrom, type SpeedProfile } from "../speed-profile";
import { ceaProfile } from "./cea";

/**
 * Weighted equal awards, or weighted max-min fairness: each package eats at a speed equal to its weight, and
 * stops at its demand. Claims of 60 and 90 with weights 1 and 3 on 100 get 25 and 75. Packages of weight 0 share
 * equally what the others leave, so that nothing is wasted.
 */
export function weightedProfile(demands: readonly number[], weights: readonly number[]): SpeedProfile {
  const finishes = demands.map((demand, index) => (weights[index]! > 0 ? demand / weights[index]! : 0));
  const levels = knotsFrom(finishes);
  const lastLevel = levels.length - 1;
  const leftovers = ceaProfile(demands.map((demand, index) => (weights[index]! > 0 ? 0 : demand)));
  const leftoversStart = leftovers.lastKnot === 0 ? 1 : lastLevel === 0 ? 0 : 0.5;
  return {
    lastKnot: lastLevel + leftovers.lastKnot,
    timeAt: (knot) =>
      knot < lastLevel
        ? (leftoversStart * levels[knot]!) / levels[lastLevel]!
        : leftoversStart + (1 - leftoversStart) * leftovers.timeAt(knot - lastLevel),
    eatenBy(index, knot) {
      if (weights[index] === 0) return leftovers.eatenBy(index, Math.max(0, knot - lastLevel));
      const level = levels[Math.min(knot, lastLevel)]!;
      return level >= finishes[index]! ? demands[index]! : level * weights[index]!;
    },
  };
}
