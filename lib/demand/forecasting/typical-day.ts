import { sum, zeros } from "@/lib/collections";
import { copyFloats, newFloats } from "@/lib/typed-arrays";
import { median } from "./median";
import type { PastDay } from "./past-days";
import type { TrainLevel } from "./train-level";

const DAYS = 28;
/** The median of a rare or lopsided ticket lies far under its mean, and would starve it of seats. */
const LEAST_OF_MEAN = 0.6;
/** On a long route nearly all tickets are rare, and their medians together would shrink the train's total. */
const LEAST_OF_TOTAL = 0.9;

/** By ticket, the median of the last four weeks with the train's weekdays taken out. No odd day can move it. */
export function typicalDay(days: readonly PastDay[], train: TrainLevel, shares: Float64Array): number[] {
  const recent = days.slice(-DAYS);
  const level = train.level(DAYS);
  const rows = recent.map(({ demand }) => demand);
  const factors = copyFloats(recent.map(({ weekday }) => train.weekdays[weekday]!));
  const values = newFloats(recent.length);
  const medians = zeros(shares.length);
  for (let ticket = 0; ticket < medians.length; ticket++) {
    let count = 0;
    for (let day = 0; day < rows.length; day++) {
      const figure = rows[day]![ticket]!;
      if (!Number.isNaN(figure)) values[count++] = figure / factors[day]!;
    }
    if (count > 0) medians[ticket] = medianOver(LEAST_OF_MEAN * shares[ticket]! * level, values, count);
  }
  const lift = Math.max(1, (LEAST_OF_TOTAL * level) / sum(medians));
  return Number.isFinite(lift) ? medians.map((value) => value * lift) : medians;
}

/** The median of the first `count` values, or `least` if that is greater. Counting tells so for a rare ticket. */
function medianOver(least: number, values: Float64Array, count: number): number {
  let below = 0;
  for (let at = 0; at < count; at++) below += Number(values[at]! <= least);
  return below > count >> 1 ? least : Math.max(least, median(values, count));
}
