import { zeros } from "@/lib/collections";
import type { PastDay } from "./past-days";
import { newEvidence, pooledRatios, type Evidence, type Groupings } from "./pooled-ratios";
import type { TrainLevel } from "./train-level";

/** In departures: for a ticket's usual share, and for how it has moved of late. */
const USUAL_HALF_LIFE = 14;
const RECENT_HALF_LIFE = 3;
/** A ticket's figure is cut at this many deviations above its other days, as when a party books once. */
const ODD = 3;
/** A ticket's own scatter is weighed against that of all tickets, which counts as this many days. */
const POOLED_DAYS = 10;
/** Around this mean, noise in proportion to demand overtakes the noise of a count. */
const LARGE_MEAN = 20;

/** How a train's total divides among its tickets. Each array is by ticket. */
export interface TicketShares {
  usual: Float64Array;
  /** These two multiply the usual share. */
  weekdays: Float64Array[];
  recent: Float64Array;
  /** The variance of a day's demand is this times `scatterAt` its mean. */
  dispersion: Float64Array;
}

export function scatterAt(mean: number): number {
  return mean + (mean * mean) / LARGE_MEAN;
}

export function fitTicketShares(
  groupings: Groupings,
  days: readonly PastDay[],
  train: TrainLevel,
): TicketShares {
  const ticketCount = days[0]!.demand.length;
  const aged = (halfLife: number): Float64Array =>
    Float64Array.from(train.weights, (weight, day) => weight * 0.5 ** ((days.length - 1 - day) / halfLife));
  const [weights, recentWeights] = [aged(USUAL_HALF_LIFE), aged(RECENT_HALF_LIFE)];
  const totals = Float64Array.from(days, ({ total }) => total);
  const columns = new Float64Array(ticketCount * days.length);
  days.forEach(({ demand }, day) => {
    for (let ticket = 0; ticket < ticketCount; ticket++)
      columns[ticket * days.length + day] = demand[ticket]!;
  });
  const columnOf = (ticket: number): Float64Array =>
    columns.subarray(ticket * days.length, (ticket + 1) * days.length);

  const usual = new Float64Array(ticketCount);
  for (let ticket = 0; ticket < ticketCount; ticket++)
    usual[ticket] = trimmedShare(columnOf(ticket), totals, weights);

  /** With each ticket's expected figure scaled by `ratios` for its weekday, and its noise by `dispersion`. */
  function gather(
    into: (day: number) => Evidence,
    by: Float64Array,
    dispersion: Float64Array,
    ratios?: Float64Array[],
  ): void {
    for (let day = 0; day < days.length; day++) {
      const [{ observed, expected, noise }, weight] = [into(day), by[day]!];
      if (weight < 0.005) continue;
      const ofWeekday = ratios?.[days[day]!.weekday];
      for (let ticket = 0; ticket < ticketCount; ticket++) {
        const value = columns[ticket * days.length + day]!;
        if (Number.isNaN(value)) continue;
        const mean = totals[day]! * usual[ticket]! * (ofWeekday ? ofWeekday[ticket]! : 1);
        observed[ticket]! += weight * value;
        expected[ticket]! += weight * mean;
        noise[ticket]! += weight * weight * (dispersion[ticket]! * scatterAt(mean) + 1e-9);
      }
    }
  }

  /** Each ticket's scatter about its share of the given totals. */
  function dispersionAbout(dayTotals: ArrayLike<number>, ratios?: Float64Array[]): Float64Array {
    const [squares, counts, means] = [zeros(ticketCount), zeros(ticketCount), zeros(ticketCount)];
    for (let day = 0; day < days.length; day++) {
      const { weekday, doubt } = days[day]!;
      const [weight, total, ofWeekday] = [weights[day]!, dayTotals[day]!, ratios?.[weekday]];
      for (let ticket = 0; ticket < ticketCount; ticket++) {
        const mean = total * usual[ticket]! * (ofWeekday ? ofWeekday[ticket]! : 1);
        const gap = columns[ticket * days.length + day]! - mean;
        if (!(mean > 0) || Number.isNaN(gap)) continue;
        squares[ticket]! += (weight * (gap * gap + (ratios && doubt ? doubt[ticket]! : 0))) / scatterAt(mean);
        counts[ticket]! += weight;
        means[ticket] = mean;
      }
    }
    return pooledDispersion(squares, counts, means);
  }

  const rough = dispersionAbout(totals);
  const byWeekday = train.weekdays.map(() => newEvidence(ticketCount));
  gather((day) => byWeekday[days[day]!.weekday]!, weights, rough);
  const weekdays = byWeekday.map((evidence) => pooledRatios(groupings, evidence));
  const lately = newEvidence(ticketCount);
  gather(() => lately, recentWeights, rough, weekdays);
  return {
    usual,
    weekdays,
    recent: pooledRatios(groupings, lately),
    dispersion: dispersionAbout(train.usual, weekdays),
  };
}

/** A ticket's share of the totals. Its odd figures are cut down first, in place. */
function trimmedShare(values: Float64Array, totals: Float64Array, weights: Float64Array): number {
  let [count, shares, squares, highest] = [0, 0, 0, 0];
  for (let day = 0; day < values.length; day++) {
    const share = values[day]! / totals[day]!;
    if (Number.isNaN(share)) continue;
    count += 1;
    shares += share;
    squares += share * share;
    if (share > highest) highest = share;
  }
  // The highest is left out, or it would set its own limit.
  const mean = (shares - highest) / (count - 1);
  const variance = Math.max(0, (squares - highest * highest) / (count - 1) - mean * mean);
  let [own, all] = [0, 0];
  for (let day = 0; day < values.length; day++) {
    if (Number.isNaN(values[day])) continue;
    const total = totals[day]!;
    if (count > 4 && values[day]! > mean * total + ODD)
      values[day] = Math.min(
        values[day]!,
        mean * total + ODD * Math.sqrt(variance * total * total + mean * total + 1),
      );
    own += weights[day]! * values[day]!;
    all += weights[day]! * total;
  }
  return all > 0 ? own / all : 0;
}

/** Draws each ticket's dispersion towards that of the tickets of its size. */
function pooledDispersion(squares: number[], counts: number[], means: number[]): Float64Array {
  const sizeOf = (mean: number): number => Math.min(7, Math.floor(Math.log2(1 + mean) / 1.5));
  // Each size starts from one day of ordinary scatter, which is all that a history of one day has.
  const [allSquares, allCounts] = [zeros(8).fill(1), zeros(8).fill(1)];
  // One day's worth of scatter went into fitting the mean.
  const free = counts.map((count) => Math.max(0, count - 1));
  means.forEach((mean, ticket) => {
    allSquares[sizeOf(mean)]! += squares[ticket]!;
    allCounts[sizeOf(mean)]! += free[ticket]!;
  });
  return Float64Array.from(means, (mean, ticket) => {
    const pooled = allSquares[sizeOf(mean)]! / allCounts[sizeOf(mean)]!;
    return (squares[ticket]! + POOLED_DAYS * pooled) / (free[ticket]! + POOLED_DAYS);
  });
}
