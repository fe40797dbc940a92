import type { SpeedProfile } from "../speed-profile";
import { ceaProfile } from "./cea";
import { celProfile } from "./cel";

/**
 * The Talmud rule: equal awards on the first half of each demand, then equal losses on the second. Claims of
 * 100, 200 and 300 on 200 get 50, 75 and 75.
 */
export function talmudProfile(demands: readonly number[]): SpeedProfile {
  const halves = demands.map((demand) => demand / 2);
  const [awards, losses] = [ceaProfile(halves), celProfile(halves)];
  const middle = awards.lastKnot;
  return {
    lastKnot: middle + losses.lastKnot,
    timeAt: (knot) => (knot <= middle ? awards.timeAt(knot) : 1 + losses.timeAt(knot - middle)) / 2,
    eatenBy: (index, knot) =>
      knot <= middle ? awards.eatenBy(index, knot) : halves[index]! + losses.eatenBy(index, knot - middle),
  };
}
