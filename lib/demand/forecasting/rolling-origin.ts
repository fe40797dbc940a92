import type { MethodId } from "./methods";
import { ranked } from "./ranked";
import type { Models } from "./model";
import type { PastDay } from "./past-days";

/** From each origin, a week of departures is forecast. */
const HORIZON = 7;
const MOST_ORIGINS = 4;
const FEWEST_DAYS = 7;
/** Another method must beat the first by this share over one origin; over more, by less. */
const MARGIN = 0.2;
/** Ranges are set on the tickets that are large enough for a normal curve to say much. */
export const RANGED_MEAN = 5;
/** Four in five normal values lie within this many deviations. */
const FOUR_IN_FIVE = 1.2816;
/** The scatter within the fitted days counts as this many tried figures. */
const ASSUMED_FIGURES = 20;
/** It also counts as this many tried weeks, and as more if it was measured over a year. */
const ASSUMED_WEEKS = 2;
const ASSUMED_WEEKS_OF_YEAR = 8;

/** One method's error on days that it had not seen, as shares of their demand. Null if they had none. */
export interface MethodScore {
  method: MethodId;
  /** The sum of absolute errors by ticket and day (WAPE). */
  error: number | null;
  /** Above 0 if it forecast too many. */
  bias: number | null;
}

/** What the chosen method forecast for a past day, from the days before its week. */
export interface Trial {
  day: PastDay;
  demand: number[];
  variance: number[];
}

export interface MethodChoice {
  method: MethodId;
  scores: MethodScore[];
  trials: Trial[];
  /** What the model's variance must be multiplied by for its ranges to have held. */
  scale: number;
}

/** Tries every method on each of the last weeks, fitted to the days before that week alone. */
export function chooseMethod({ methods, after }: Models, days: readonly PastDay[]): MethodChoice {
  const origins = Math.max(0, Math.min(MOST_ORIGINS, Math.floor((days.length - FEWEST_DAYS) / HORIZON)));
  const weeks = Array.from({ length: origins }, (_, index) => {
    const origin = days.length - (origins - index) * HORIZON;
    return {
      model: after(origin),
      unseen: days.slice(origin, origin + HORIZON),
    };
  });

  const scores = methods.map((method): MethodScore => {
    const sums = { errors: 0, gaps: 0, total: 0 };
    for (const { model, unseen } of weeks)
      for (const day of unseen) addErrors(sums, model.mean(method, day), day.demand);
    const { errors, gaps, total } = sums;
    return total > 0
      ? { method, error: errors / total, bias: gaps / total }
      : { method, error: null, bias: null };
  });
  const handicapped = ({ method, error }: MethodScore): number =>
    (error ?? 0) * (method === methods[0] ? 1 - MARGIN / Math.sqrt(origins || 1) : 1);
  const { method } = scores.reduce((best, score) =>
    handicapped(score) < handicapped(best) - 1e-9 ? score : best,
  );

  // Each week's ranges are scaled by the weeks before it, so that they too can be judged as unseen.
  const misses: number[] = [];
  const trials: Trial[] = [];
  let scale = 1;
  for (const [week, { model, unseen }] of weeks.entries()) {
    for (const day of unseen) {
      const demand = model.mean(method, day);
      const variance = model.variance(method, demand, day, scale);
      trials.push({ day, demand, variance });
      for (let ticket = 0; ticket < demand.length; ticket++) {
        if (demand[ticket]! < RANGED_MEAN || Number.isNaN(day.demand[ticket])) continue;
        const square = (day.demand[ticket]! - demand[ticket]!) ** 2 + (day.doubt?.[ticket] ?? 0);
        misses.push((scale * square) / variance[ticket]!);
      }
    }
    scale = scaleFor(misses, week + 1, method === "yearly" ? ASSUMED_WEEKS_OF_YEAR : ASSUMED_WEEKS);
  }
  return { method, scores, trials, scale };
}

function addErrors(
  sums: { errors: number; gaps: number; total: number },
  means: readonly number[],
  demand: Float64Array,
): void {
  let { errors, gaps, total } = sums;
  for (let ticket = 0; ticket < means.length; ticket++) {
    const gap = means[ticket]! - demand[ticket]!;
    if (Number.isNaN(gap)) continue;
    errors += Math.abs(gap);
    gaps += gap;
    total += demand[ticket]!;
  }
  sums.errors = errors;
  sums.gaps = gaps;
  sums.total = total;
}

/** From squared errors over their variances. A quantile, since a few wild days would swamp a mean. */
function scaleFor(misses: readonly number[], weeks: number, assumedWeeks: number): number {
  if (misses.length === 0) return 1;
  const seen = ranked(misses, Math.floor(0.8 * misses.length)) / FOUR_IN_FIVE ** 2;
  // A week's errors go together, so one calm week proves little however many tickets it has.
  const trust = Math.min(misses.length / (misses.length + ASSUMED_FIGURES), weeks / (weeks + assumedWeeks));
  return Math.max(0.1, Math.min(10, seen)) ** trust;
}
