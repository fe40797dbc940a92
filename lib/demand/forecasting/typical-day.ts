import { sum } from "@/lib/collections";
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
  const values = new Float64Array(recent.length);
  const medians = Array.from(shares, (share, ticket) => {
    let count = 0;
    for (const { demand, weekday } of recent)
      if (!Number.isNaN(demand[ticket])) values[count++] = demand[ticket]! / train.weekdays[weekday]!;
    return count > 0 ? Math.max(LEAST_OF_MEAN * share * level, median(values, count)) : 0;
  });
  const lift = Math.max(1, (LEAST_OF_TOTAL * level) / sum(medians));
  return Number.isFinite(lift) ? medians.map((value) => value * lift) : medians;
}
