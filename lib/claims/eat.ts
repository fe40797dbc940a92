import type { Problem } from "./problem";
import { runOutMoment, type EatingState } from "./run-out-moment";
import { atKnot, eatenAt, isBefore, timeOf, type Moment, type SpeedProfile } from "./speed-profile";

/** One or more goods run out, and every package that takes some of them stops. */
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

/** Goods that run out this close together, in relative terms, differ only by rounding. */
const TIE = 1 + 1e-12;

/**
 * The eating algorithm (Xu and Liu 2025, Definition 6). Packages eat at their speeds until a good that they
 * need runs out. The result is feasible and efficient for any profile.
 */
export function eat({ goods, demands }: Problem, profile: SpeedProfile): Eating {
  const state: EatingState = {
    now: atKnot(0),
    stopped: new Uint8Array(demands.length),
    allocation: [...demands],
  };
  const runOuts: RunOut[] = [];
  // Stopping a package can only put off a good's end, so an old estimate is a lower bound, and only those at
  // the front need to be worked out again.
  const estimates = new Map(goods.map((_, good) => [good, state.now]));

  function nextToRunOut(): number[] {
    const fresh = new Set<number>();
    for (;;) {
      const front = earliest(estimates);
      const stale = front.filter((good) => !fresh.has(good));
      if (stale.length === 0) return front;
      for (const good of stale) {
        const moment = runOutMoment(goods[good]!, profile, state);
        if (moment) estimates.set(good, moment);
        else estimates.delete(good);
        fresh.add(good);
      }
    }
  }

  for (let exhausted = nextToRunOut(); exhausted.length > 0; exhausted = nextToRunOut()) {
    state.now = first(exhausted.map((good) => estimates.get(good)!));
    const stopped: number[] = [];
    for (const good of exhausted) {
      estimates.delete(good);
      for (const index of goods[good]!.packages) {
        if (state.stopped[index]) continue;
        state.stopped[index] = 1;
        state.allocation[index] = eatenAt(profile, index, state.now);
        stopped.push(index);
      }
    }
    stopped.sort((a, b) => a - b);
    runOuts.push({ moment: state.now, time: timeOf(profile, state.now), goods: exhausted, stopped });
  }
  return { allocation: state.allocation, runOuts };
}

function first(moments: Moment[]): Moment {
  return moments.reduce((best, moment) => (isBefore(moment, best) ? moment : best));
}

function earliest(estimates: Map<number, Moment>): number[] {
  if (estimates.size === 0) return [];
  const moment = first([...estimates.values()]);
  const limit = { ...moment, part: moment.part * TIE };
  return [...estimates.keys()].filter((good) => !isBefore(limit, estimates.get(good)!));
}
