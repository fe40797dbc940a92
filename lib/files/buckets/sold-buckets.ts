import { entryOf, unique } from "@/lib/collections";
import { learnBuckets, type BucketTally, type LogSum } from "@/lib/demand/history/learn-buckets";
import { InputError } from "@/lib/errors";
import { MAX_BUCKETS } from "@/lib/rail/network/bucket-sets";
import { nameKey } from "@/lib/rail/network/name-key";
import { listedFew, quoted } from "@/lib/text";
import { demandValuesReader } from "../demand/demand-values";
import { placeOnTrains } from "../demand/read-demand";
import type { TrainMatcher } from "../matching/train-matcher";
import { memoize } from "../records/memoize";
import { readRecords, type Reading } from "../records/read-records";
import { plainWords } from "../values/vocabulary";
import type { ClassBuckets } from "./class-buckets";

export interface LearningTerms {
  /** A class's fares by pair. */
  faresOf: (
    train: number,
    classIndex: number,
  ) => Promise<readonly (string | null)[]> | readonly (string | null)[];
  /** Departures from this date on must not be learned from. */
  before?: string;
}

/** Headers of what a whole row paid, and not each of its passengers. */
const OF_THE_ROW = /\b(amount|paid|total)\b/;

function addLog(logs: LogSum, value: number, count: number): void {
  logs.count += count;
  logs.total += count * Math.log(value);
}

/** Each class's buckets, learned from past sales that have a column for the bucket, the price or both. */
export async function readSoldBuckets(
  reading: Reading,
  matcher: TrainMatcher,
  { faresOf, before }: LearningTerms,
): Promise<ClassBuckets[]> {
  const { layout, ledger } = reading;
  const { bucket: bucketColumn, fare: priceColumn } = layout.columns;
  if (bucketColumn === undefined && priceColumn === undefined)
    throw new InputError(
      "buckets need the columns bucket and share, or else past sales with a column for the bucket or the price (--column bucket=NAME)",
    );
  const isRowPrice = OF_THE_ROW.test(plainWords(layout.headers[priceColumn ?? -1] ?? ""));
  const [valuesOf, place] = [demandValuesReader(reading), placeOnTrains(matcher)];
  const classes = new Map<string, { train: number; classIndex: number; tallies: Map<string, BucketTally> }>();
  const spellings = new Map<string, string>();
  const spelled = memoize((name) => entryOf(spellings, nameKey(name), () => name));

  await readRecords(reading, (record) => {
    const values = valuesOf(record);
    const target = values && place(record, values.passengers);
    const paid = record.optionalNumber("fare", { max: 9_999_999_999, negative: true });
    if (!target || record.failed) return;
    const { date, passengers, daysAhead } = values;
    const price = paid === null || passengers === 0 ? null : Math.abs(isRowPrice ? paid / passengers : paid);
    const label = bucketColumn === undefined ? price : spelled(record.text("bucket")) || null;
    if (label === null || (before && date && date >= before)) return record.setAside("filtered", passengers);
    const { train, classIndex, pair } = target;
    const { tallies } = entryOf(classes, `${train} ${classIndex}`, () => ({
      train,
      classIndex,
      tallies: new Map<string, BucketTally>(),
    }));
    const tally = entryOf(tallies, `${pair} ${label}`, () => ({
      pair,
      label,
      passengers: 0,
      price: { count: 0, total: 0 },
      lead: { count: 0, total: 0 },
    }));
    tally.passengers += passengers;
    ledger.passengers += passengers;
    if (passengers <= 0) return;
    if (price) addLog(tally.price, price, passengers);
    if (daysAhead !== null) addLog(tally.lead, daysAhead + 1, passengers);
  });
  ledger.requireSound();

  const learned: ClassBuckets[] = [];
  for (const { train, classIndex, tallies } of classes.values()) {
    const { stops } = matcher.trains[train]!;
    const own = learnBuckets(stops, [...tallies.values()], await faresOf(train, classIndex));
    if (own.sets.length > 0) learned.push({ train, classIndex, ...own });
  }
  if (learned.length === 0)
    throw new InputError("no class has sold in more than one bucket, so there are none to learn");
  const names = unique(learned.flatMap(({ sets }) => sets[0]!.buckets.map(({ name }) => quoted(name))));
  const prices =
    priceColumn === undefined
      ? "With no column for the price, each costs the whole fare."
      : `Column ${layout.headers[priceColumn]} was taken as the price of ${isRowPrice ? "a whole row" : "one ticket"}.`;
  ledger.notes.add(`The buckets ${listedFew(names, MAX_BUCKETS)} were learned from these sales. ${prices}`);
  return learned;
}
