import { zeros } from "@/lib/collections";
import { newFloats, newInts } from "@/lib/typed-arrays";
import { median } from "./median";
import type { PastDay } from "./past-days";

/** A ticket's own scatter is weighed against that of the tickets of its size, which counts as this many days. */
const POOLED_DAYS = 10;
/** A ticket's share, weekdays and recent level use up about this many days' worth of figures. */
const FITTED_DAYS = 3;
const SIZES = 8;
/** Around this mean, noise in proportion to demand overtakes the noise of a count. */
const LARGE_MEAN = 20;
/** A day's mix of tickets is odd once it strays this many times as far as is usual. */
const ODD_MIX = 1.25;
const FEWEST_TICKETS = 5;

/** Some days' demand by ticket, with the weight of each day and the usual share of each ticket. */
export interface Figures {
  days: readonly PastDay[];
  rows: Float64Array[];
  weights: number[];
  shares: Float64Array;
}

/** How the variance of a day's demand grows with its mean. A ticket's dispersion multiplies it. */
export function scatterAt(mean: number): number {
  return mean + (mean * mean) / LARGE_MEAN;
}

/**
 * By day: 1, or less if its mix of tickets is odd. On a holiday a full train carries other people, not more. A
 * weekday whose mix always strays is not odd.
 */
export function oddMixWeights({ days, rows, shares }: Figures): number[] {
  if (shares.length < FEWEST_TICKETS) return days.map(() => 1);
  const strays = rows.map((row, day) => {
    const { total } = days[day]!;
    let gaps = 0;
    for (let ticket = 0; ticket < row.length; ticket++) {
      const gap = row[ticket]! - total * shares[ticket]!;
      if (!Number.isNaN(gap)) gaps += Math.abs(gap);
    }
    return gaps / Math.sqrt(total + 1);
  });
  const usual = median(strays);
  const byWeekday = zeros(7).map((_, weekday) => {
    const own = strays.filter((_, day) => days[day]!.weekday === weekday).sort((a, b) => a - b);
    return Math.max(usual, own[Math.floor((own.length - 1) / 2)] ?? 0);
  });
  return strays.map((stray, day) =>
    stray > 0 ? Math.min(1, ((ODD_MIX * byWeekday[days[day]!.weekday]!) / stray) ** 4) : 1,
  );
}

/** Each ticket's scatter about its share, by weekday, of the given totals. */
export function dispersionAbout(
  { days, rows, weights, shares }: Figures,
  totals: number[],
  onWeekday: Float64Array[],
): Float64Array {
  const [squares, counts] = [newFloats(shares.length), newFloats(shares.length)];
  for (let day = 0; day < days.length; day++) {
    const { weekday, doubt } = days[day]!;
    const [row, weight, total, own] = [rows[day]!, weights[day]!, totals[day]!, onWeekday[weekday]!];
    for (let ticket = 0; ticket < row.length; ticket++) {
      const mean = total * own[ticket]!;
      const gap = row[ticket]! - mean;
      if (!(mean > 0) || Number.isNaN(gap)) continue;
      squares[ticket]! += (weight * (gap * gap + (doubt ? doubt[ticket]! : 0))) / scatterAt(mean);
      counts[ticket]! += weight;
    }
  }
  const free = counts.map((count) => Math.max(0, count - 1));
  // A fit is closer to its own days than to new ones, the more so the fewer they are.
  return pooled(squares, free, shares, median(totals)).map(
    (dispersion, ticket) => dispersion * (1 + FITTED_DAYS / (counts[ticket]! + FITTED_DAYS)),
  );
}

/** Each ticket's scatter from one weekday to the next of its kind, which a weekly pattern cannot inflate. */
export function dispersionBetweenWeeks({ days, rows, weights, shares }: Figures): Float64Array {
  const [squares, counts] = [newFloats(shares.length), newFloats(shares.length)];
  const latest = new Map<number, number>();
  for (let day = 0; day < days.length; day++) {
    const { weekday, total } = days[day]!;
    const earlier = latest.get(weekday);
    latest.set(weekday, day);
    if (earlier === undefined) continue;
    const [row, before, totalBefore] = [rows[day]!, rows[earlier]!, days[earlier]!.total];
    const weight = Math.min(weights[day]!, weights[earlier]!);
    for (let ticket = 0; ticket < row.length; ticket++) {
      const share = shares[ticket]!;
      const step = row[ticket]! - before[ticket]! - share * (total - totalBefore);
      if (!(share * (total + totalBefore) > 0) || Number.isNaN(step)) continue;
      squares[ticket]! +=
        (weight * step * step) / (scatterAt(share * total) + scatterAt(share * totalBefore));
      counts[ticket]! += weight;
    }
  }
  return pooled(squares, counts, shares, median(days.map(({ total }) => total)));
}

/** Draws each ticket's dispersion towards that of the tickets of its size. */
function pooled(
  squares: Float64Array,
  counts: Float64Array,
  shares: Float64Array,
  total: number,
): Float64Array {
  const sizes = newInts(shares.length);
  // Each size starts from one day of ordinary scatter, which is all that a history of one day has.
  const [allSquares, allCounts] = [newFloats(SIZES).fill(1), newFloats(SIZES).fill(1)];
  for (let ticket = 0; ticket < sizes.length; ticket++) {
    const size = Math.min(SIZES - 1, Math.floor(Math.log2(1 + shares[ticket]! * total) / 1.5));
    sizes[ticket] = size;
    allSquares[size]! += squares[ticket]!;
    allCounts[size]! += counts[ticket]!;
  }
  const dispersion = newFloats(sizes.length);
  for (let ticket = 0; ticket < sizes.length; ticket++) {
    const size = sizes[ticket]!;
    dispersion[ticket] =
      (squares[ticket]! + (POOLED_DAYS * allSquares[size]!) / allCounts[size]!) /
      (counts[ticket]! + POOLED_DAYS);
  }
  return dispersion;
}
