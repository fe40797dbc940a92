import { sum, zeros } from "@/lib/collections";
import type { DemandStep } from "./demand-steps";

/** One of several demands for the same package, at its own value. */
export interface NestedDemand {
  value: number;
  /** The chance that this many units or more are wanted, and a number that is hardly ever passed. */
  atLeast: (count: number) => number;
  reach: number;
}

/** Wider demands are told in steps of several units. */
const MOST_STEPS = 400;
/** The last demand is given units until they are worth less than this share of its value. */
const LEAST_CHANCE = 0.01;

/**
 * Steps for demands of falling value, where each may also take the units of any after it, and the last comes first.
 * A unit is then worth more than its own demand's chance tells, since a dearer one may take it.
 *
 * This is the recursion for nested booking limits on one resource. Each demand's steps end where a unit is worth no more
 * than the next demand's value, so their amounts are the best protection levels. For two demands that is Littlewood's rule.
 * A step's chance is the unit's expected worth over its own demand's value.
 */
export function nestedSteps(demands: readonly NestedDemand[]): DemandStep[][] {
  const reach = sum(demands.map((demand) => demand.reach));
  const width = Math.max(1, Math.ceil(reach / MOST_STEPS));
  // The expected worth of each further step, to the demands so far.
  let worths = zeros(Math.ceil(reach / width));
  return demands.map(({ value, atLeast }, position) => {
    const tail = [1, ...worths.map((_, step) => atLeast(step * width + Math.ceil(width / 2)))];
    const before = worths;
    worths = before.map((_, step) => {
      let worth = value * tail[step + 1]!;
      for (let taken = 0; taken <= step && tail[taken]! > 0; taken++)
        worth += (tail[taken]! - tail[taken + 1]!) * before[step - taken]!;
      return worth;
    });
    const floor = demands[position + 1]?.value ?? LEAST_CHANCE * value;
    const end = worths.findIndex((worth) => worth <= floor);
    const kept = worths.splice(0, end < 0 ? worths.length : end);
    return kept.map((worth) => ({ amount: width, chance: Math.min(1, worth / value) }));
  });
}
