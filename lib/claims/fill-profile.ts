import { boundedProfile } from "./bounded-profile";
import { ceaProfile } from "./rules/cea";
import type { SpeedProfile } from "./speed-profile";

/**
 * Starts from a feasible allocation and shares what it leaves by equal awards. An optimum needs this to be
 * efficient, since it has no reason to serve a package that is worth nothing.
 */
export function fillProfile(demands: readonly number[], allocation: readonly number[]): SpeedProfile {
  return boundedProfile(ceaProfile(demands), { lowers: allocation, uppers: demands });
}
