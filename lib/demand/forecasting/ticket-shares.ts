import { copyFloats, newFloats, products, quotients } from "@/lib/typed-arrays";
import {
  dispersionAbout,
  dispersionBetweenWeeks,
  oddMixWeights,
  scatterAt,
  type Figures,
} from "./dispersion";
import type { PastDay } from "./past-days";
import { newEvidence, pooledRatios, type Evidence, type Groupings } from "./pooled-ratios";
import type { TrainLevel } from "./train-level";

/** In departures: for a ticket's usual share, and for how it has moved of late. */
const USUAL_HALF_LIFE = 14;
const RECENT_HALF_LIFE = 3;
/** A ticket's figure is cut at this many deviations above its other days, as when a party books once. */
const ODD = 2.5;
const NEGLIGIBLE_WEIGHT = 0.005;

/** How a train's total divides among its tickets. Each array is by ticket. */
export interface TicketShares {
  usual: Float64Array;
  onWeekday: Float64Array[];
  /** Multiplies a share. */
  recent: Float64Array;
  /** The variance of a day's demand is this times `scatterAt` its mean. */
  readonly dispersion: Float64Array;
}

export function fitTicketShares(
  groupings: Groupings,
  days: readonly PastDay[],
  train: TrainLevel,
): TicketShares {
  const totals = days.map(({ total }) => total);
  const rows = trimmed(days);
  const aged = (weights: number[], halfLife: number): number[] =>
    weights.map((weight, day) => weight * 0.5 ** ((days.length - 1 - day) / halfLife));
  const weighed = (weights: number[]): Figures => ({
    days,
    rows,
    weights,
    shares: sharesOf(rows, totals, weights),
  });

  const ordinary = oddMixWeights(weighed(aged(train.weights, USUAL_HALF_LIFE))).map(
    (weight, day) => weight * train.weights[day]!,
  );
  const figures = weighed(aged(ordinary, USUAL_HALF_LIFE));
  const usual = figures.shares;
  const noise = dispersionBetweenWeeks(figures);

  const byWeekday = train.weekdays.map(() => newEvidence(usual.length));
  days.forEach(({ weekday, total }, day) =>
    addDay(byWeekday[weekday]!, rows[day]!, total, usual, noise, figures.weights[day]),
  );
  const onWeekday = byWeekday.map((evidence) => products(pooledRatios(groupings, evidence), usual));

  const lately = newEvidence(usual.length);
  aged(ordinary, RECENT_HALF_LIFE).forEach((weight, day) =>
    addDay(lately, rows[day]!, totals[day]!, onWeekday[days[day]!.weekday]!, noise, weight),
  );
  let dispersion: Float64Array | undefined;
  return {
    usual,
    onWeekday,
    recent: pooledRatios(groupings, lately),
    // Worked out when first needed, since the yearly method has its own.
    get dispersion(): Float64Array {
      return (dispersion ??= dispersionAbout(figures, train.usual, onWeekday));
    },
  };
}

/** Sets one day's demand against what some shares of its total would be. */
export function addDay(
  { observed, expected, noise }: Evidence,
  demand: Float64Array,
  total: number,
  shares: Float64Array,
  dispersion: Float64Array,
  weight = 1,
): void {
  if (weight < NEGLIGIBLE_WEIGHT) return;
  for (let ticket = 0; ticket < demand.length; ticket++) {
    if (Number.isNaN(demand[ticket])) continue;
    const mean = total * shares[ticket]!;
    observed[ticket]! += weight * demand[ticket]!;
    expected[ticket]! += weight * mean;
    noise[ticket]! += weight * weight * (dispersion[ticket]! * scatterAt(mean) + 1e-9);
  }
}

/** Each ticket's share of the totals of the days on which it was on sale. */
function sharesOf(rows: Float64Array[], totals: number[], weights: number[]): Float64Array {
  const own = newFloats(rows[0]!.length);
  const all = newFloats(own.length);
  for (let day = 0; day < rows.length; day++) {
    const row = rows[day]!;
    const weight = weights[day]!;
    const weighed = weight * totals[day]!;
    for (let ticket = 0; ticket < row.length; ticket++) {
      if (Number.isNaN(row[ticket])) continue;
      own[ticket]! += weight * row[ticket]!;
      all[ticket]! += weighed;
    }
  }
  return quotients(own, all);
}

/** Each day's demand, with a figure that is far above its ticket's other days cut down. */
function trimmed(days: readonly PastDay[]): Float64Array[] {
  const rows = days.map(({ demand }) => demand);
  const zeros = (): Float64Array => newFloats(rows[0]!.length);
  const [counts, sums, sumsOfSquares, highests, highestDays] = [zeros(), zeros(), zeros(), zeros(), zeros()];
  // Day by day, since that is how the figures lie in memory.
  for (let day = 0; day < days.length; day++) {
    const { demand, total } = days[day]!;
    for (let ticket = 0; ticket < demand.length; ticket++) {
      const share = demand[ticket]! / total;
      if (Number.isNaN(share)) continue;
      counts[ticket]! += 1;
      sums[ticket]! += share;
      sumsOfSquares[ticket]! += share * share;
      if (share <= highests[ticket]!) continue;
      highests[ticket] = share;
      highestDays[ticket] = day;
    }
  }
  for (let ticket = 0; ticket < counts.length; ticket++) {
    const [count, highest, highestDay] = [counts[ticket]!, highests[ticket]!, highestDays[ticket]!];
    if (count <= 4) continue;
    // The highest is left out, or it would set its own limit.
    const mean = (sums[ticket]! - highest) / (count - 1);
    const variance = Math.max(0, (sumsOfSquares[ticket]! - highest * highest) / (count - 1) - mean * mean);
    if (rows[highestDay]![ticket]! <= oddAbove(mean, variance, days[highestDay]!.total)) continue;
    for (let day = 0; day < days.length; day++) {
      const { demand, total } = days[day]!;
      const limit = oddAbove(mean, variance, total);
      if (!(demand[ticket]! > limit)) continue;
      if (rows[day] === demand) rows[day] = copyFloats(demand);
      rows[day]![ticket] = limit;
    }
  }
  return rows;
}

/** For a ticket whose share has this mean and variance, on a day with this total. */
function oddAbove(mean: number, variance: number, total: number): number {
  return mean * total + ODD * Math.sqrt(variance * total * total + mean * total + 1);
}
