import { indexesWhere } from "@/lib/collections";
import type { Eating } from "./eat";
import { takesAny, type Problem } from "./problem";
import { eatenAt, type Moment, type SpeedProfile } from "./speed-profile";

/** Where things stand after one step of Definition 6. */
export interface Step {
  time: number;
  /** Goods that ran out at this time. */
  exhausted: number[];
  /** Packages that can go on. */
  eating: number[];
  allocation: number[];
  loads: number[];
}

/** The allocation part-way through a run. Amounts never fall, so a stopped package is at its final one. */
export function allocationAt(profile: SpeedProfile, final: readonly number[], moment: Moment): number[] {
  return final.map((amount, index) => Math.min(amount, eatenAt(profile, index, moment)));
}

/** A step for each time that goods ran out, and one at time 1 if any package was still eating. */
export function traceSteps(problem: Problem, profile: SpeedProfile, { allocation, runOuts }: Eating): Step[] {
  const canEat = allocation.map(() => true);
  const steps = runOuts.map(({ moment, time, goods }): Step => {
    canEat.forEach((could, index) => (canEat[index] = could && !takesAny(problem, index, goods)));
    const soFar = allocationAt(profile, allocation, moment);
    return {
      time,
      exhausted: goods,
      eating: indexesWhere(canEat, Boolean),
      allocation: soFar,
      loads: problem.loadsOf(soFar),
    };
  });
  if (canEat.includes(true))
    steps.push({ time: 1, exhausted: [], eating: [], allocation, loads: problem.loadsOf(allocation) });
  return steps;
}
