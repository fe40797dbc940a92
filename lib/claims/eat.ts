import { indexesWhere, zeros } from "@/lib/collections";
import { nextRunOut } from "./next-run-out";
import { takesAny, type Problem } from "./problem";
import { atKnot, eatenAt, timeOf, type Moment, type SpeedProfile } from "./speed-profile";

/** One or more goods run out, and every package with a demand that takes some of them stops. */
export interface RunOut {
  moment: Moment;
  time: number;
  goods: number[];
  stopped: number[];
}

export interface Eating {
  allocation: number[];
  runOuts: RunOut[];
}

/**
 * The eating algorithm (Xu and Liu 2025, Definition 6). Packages eat at their speeds until a good that they
 * need runs out. The result is feasible and efficient for any profile.
 */
export function eat(problem: Problem, profile: SpeedProfile): Eating {
  const allocation = [...problem.demands];
  const runOuts: RunOut[] = [];
  // A good that has run out has no eaters left, and is no longer watched.
  const capacities = [...problem.capacities];
  const settledLoads = zeros(capacities.length);
  const eaten = new Float64Array(allocation.length);
  let eaters = indexesWhere(allocation, (demand) => demand > 0);
  let now = atKnot(0);

  function loadsBy(knot: number): number[] {
    for (let place = 0; place < eaters.length; place++)
      eaten[eaters[place]!] = profile.eatenBy(eaters[place]!, knot);
    const loads = problem.loadsOf(eaten, eaters);
    for (let good = 0; good < loads.length; good++) loads[good]! += settledLoads[good]!;
    return loads;
  }

  while (eaters.length > 0) {
    const next = nextRunOut(capacities, loadsBy, now, profile.lastKnot);
    if (!next) break;
    now = next.moment;
    for (const good of next.goods) capacities[good] = Infinity;
    const stopped: number[] = [];
    const going: number[] = [];
    for (const index of eaters) (takesAny(problem, index, next.goods) ? stopped : going).push(index);
    eaters = going;
    for (const index of stopped) allocation[index] = eaten[index] = eatenAt(profile, index, now);
    problem.loadsOf(eaten, stopped).forEach((load, good) => (settledLoads[good]! += load));
    if (stopped.length > 0) runOuts.push({ ...next, time: timeOf(profile, now), stopped });
  }
  return { allocation, runOuts };
}
