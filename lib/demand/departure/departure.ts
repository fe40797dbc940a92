import type { DepartureInputs } from "@/lib/rail/network/departure-inputs";
import type { Ticket } from "@/lib/rail/network/line";
import { inputSplitter, type BucketsOnSale, type InputSplitter } from "@/lib/rail/network/split-inputs";
import { NO_DATE_LIMITS, type DateLimits } from "@/lib/rail/policy/date-limits";
import { daysBetween } from "@/lib/service-date";
import { bucketsOnSale, bucketWeights } from "../bookings/bucket-sales";
import type { TripCurves } from "../bookings/trip-curves";
import type { ClassRecord, Expectation, Sale } from "./class-record";

/** One train and class on one date, or on a usual day, with all that planning it needs. */
export interface Departure {
  date: string | undefined;
  inputs: DepartureInputs;
  /** What the planner has decided for this date. */
  dateLimits: DateLimits;
  expected: Expectation;
  sale: Sale | undefined;
  notes: string[];
}

/** Pricing a class's buckets is done once, and its plans then share one list of fares. */
const splitters = new WeakMap<
  ClassRecord["fares"],
  { bucketed: ClassRecord["bucketed"]; split: InputSplitter }
>();

function splitterOf({ bucketed, fares }: ClassRecord): InputSplitter {
  const known = splitters.get(fares);
  if (known && known.bucketed === bucketed) return known.split;
  const split = inputSplitter(bucketed, fares);
  splitters.set(fares, { bucketed, split });
  return split;
}

/**
 * The only place where a departure is put together: its stops and seats on its date, what is sold, the demand to come and its
 * limits. The demand to come is counted from the last word, and not from `today`, so a plan moves only when its bookings do.
 */
export function departureOf(record: ClassRecord, date: string | undefined, today: string): Departure {
  const { stops, fares, bucketed } = record;
  const expected = record.expectedOn(date);
  const { demand, variance } = expected;
  const usual = { stops, fares, seats: record.seatsOn(date), demand, ...(variance && { variance }) };
  const sale = date === undefined ? undefined : record.saleOn?.(date);
  const common = { date, expected, sale, dateLimits: (date && record.limitsOn?.(date)) || NO_DATE_LIMITS };
  if (!sale) return { ...common, inputs: splitterOf(record)(usual), notes: [] };

  const model = expected.saleModel();
  const byPair = {
    ...usual,
    ...model.demandOf({ demand, variance: variance ?? demand }, sale, sale.daysLeft),
    ...(sale.strays && { strays: sale.strays }),
    daysBefore: daysBetween(today, date!),
  };
  const divided = bucketed && inBuckets(bucketed, model.curves, sale);
  return { ...common, inputs: splitterOf(record)(byPair, divided), notes: divided?.notes ?? [] };
}

function inBuckets(
  tickets: readonly Ticket[],
  curves: TripCurves,
  { inBuckets: known, daysLeft, sold }: Sale,
): BucketsOnSale & { notes: string[] } {
  return "entries" in known
    ? bucketsOnSale(tickets, curves, daysLeft, sold, known.entries)
    : { sold: known.sold, weights: bucketWeights(tickets, curves, daysLeft).toCome, notes: [] };
}
