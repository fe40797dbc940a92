import { lastPassing } from "@/lib/collections";
import { atKnot, isBefore, type Moment } from "./speed-profile";

/** Lets 0.1 + 0.2 fit into 0.3. */
const ROUNDING_ROOM = 1 + 4 * Number.EPSILON;
/** Goods that run out this close together, in relative terms, differ only by rounding. */
const TIE = 1 + 1e-12;

/**
 * The next moment at which goods run out (the paper's tᵏ), and which they are; null if all last to the end.
 * Loads never fall, so bisection finds the last knot at which everything fits. From there to the next knot they
 * are straight lines, which gives the moment in closed form.
 */
export function nextRunOut(
  capacities: readonly number[],
  loadsBy: (knot: number) => number[],
  now: Moment,
  lastKnot: number,
): { moment: Moment; goods: number[] } | null {
  const overflows = (load: number, good: number): boolean => load > capacities[good]! * ROUNDING_ROOM;
  let before: number[] | undefined;
  let after: number[] | undefined;
  function fitsBy(candidate: number): boolean {
    const loads = loadsBy(candidate);
    const fits = !loads.some(overflows);
    if (fits) before = loads;
    else after = loads;
    return fits;
  }
  // Goods tend to run out soon after one another, so the search first strides ahead, doubling its step.
  let low = now.knot;
  let step = low === 0 ? lastKnot + 1 : 1;
  for (; low + step <= lastKnot && fitsBy(low + step); step *= 2) low += step;
  const knot = lastPassing(low, Math.min(lastKnot, low + step - 1), fitsBy);
  if (!after) return null;
  before ??= loadsBy(knot);

  const ends: { good: number; moment: Moment }[] = [];
  for (let good = 0; good < capacities.length; good++) {
    if (!overflows(after[good]!, good)) continue;
    const part = capacities[good]! - before[good]!;
    const moment = part > 0 ? { knot, part, whole: after[good]! - before[good]! } : atKnot(knot);
    ends.push({ good, moment: isBefore(moment, now) ? now : moment });
  }
  const { moment } = ends.reduce((first, end) => (isBefore(end.moment, first.moment) ? end : first));
  const tied = { ...moment, part: moment.part * TIE };
  return { moment, goods: ends.filter((end) => !isBefore(tied, end.moment)).map(({ good }) => good) };
}
