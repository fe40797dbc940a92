import type { BookingLog } from "@/lib/demand/history/sales-day";
import { SpillFile } from "./spill-file";

export interface DemandEntry {
  train: number;
  classIndex: number;
  /** Null for demand that has no date. */
  date: string | null;
  pair: number;
  passengers: number;
  waitlisted: number;
  soldOut: boolean;
  /** How many days before its date it was booked, where the file says. */
  daysAhead?: number | null;
  line: number;
}

export interface PairDemand {
  passengers: number;
  waitlisted: number;
  soldOut: boolean;
  /** Where to point if the sum is impossible: the last refund, or else the first row. */
  blamedLine: number;
}

/** One train, class and date. A day with no pairs is implied: the train ran, and this class sold nothing. */
export interface DemandDay {
  train: number;
  classIndex: number;
  date: string | null;
  pairs: Map<number, PairDemand>;
  /** Passengers by how many days ahead they booked, where the file says. */
  bookedAhead?: number[];
  /** The same by pair. Sales and cancellations are added up apart. */
  log?: BookingLog;
}

const WIDTH = 5;
const MAX_DATES = 2 ** 17;
const MAX_CLASSES = 2 ** 20;
const MAX_LEADS = 2 ** 9;
const BYTES_PER_BUCKET = 1024 * 1024;

/** Sums entries by train, class, date and pair, in memory that stays level however long the file is. */
export class DayCollector {
  private readonly spill: SpillFile;
  private readonly dates = new Map<string | null, number>();
  private readonly classesSeen = new Map<number, Set<number>>();

  constructor(roughFileSize: number) {
    this.spill = new SpillFile(Math.min(512, Math.ceil((roughFileSize + 1) / BYTES_PER_BUCKET)), WIDTH);
  }

  add({
    train,
    classIndex,
    date,
    pair,
    passengers,
    waitlisted,
    soldOut,
    daysAhead,
    line,
  }: DemandEntry): void {
    // Plain lookups, here and below: a closure for each row would keep the garbage collector busy.
    let day = this.dates.get(date);
    let classes = this.classesSeen.get(train);
    if (day === undefined) this.dates.set(date, (day = this.dates.size));
    if (!classes) this.classesSeen.set(train, (classes = new Set()));
    classes.add(classIndex);
    // All classes of a train and date share a bucket. Small whole numbers share a slot.
    const bucket = (Math.imul(train * 7919 + day, 0x9e3779b1) >>> 8) % this.spill.bucketCount;
    this.spill.add(bucket, [
      (train * MAX_DATES + day) * MAX_LEADS + (daysAhead ?? -1) + 1,
      pair * MAX_CLASSES + classIndex,
      passengers,
      waitlisted,
      soldOut ? -line : line,
    ]);
  }

  /** The days, a bucket at a time, with the share of the work done. */
  *batches(): Generator<{ days: DemandDay[]; share: number }> {
    const dates = [...this.dates.keys()];
    for (let bucket = 0; bucket < this.spill.bucketCount; bucket++) {
      const departures = new Map<number, Map<number, DemandDay>>();
      const places: LogPlaces = new Map();
      for (const block of this.spill.blocks(bucket)) {
        for (let at = 0; at < block.length; at += WIDTH) {
          const departure = Math.floor(block[at]! / MAX_LEADS);
          const daysAhead = block[at]! - departure * MAX_LEADS - 1;
          let classes = departures.get(departure);
          if (!classes) departures.set(departure, (classes = this.emptyDays(departure, dates)));
          const pair = Math.floor(block[at + 1]! / MAX_CLASSES);
          const day = classes.get(block[at + 1]! - pair * MAX_CLASSES)!;
          if (daysAhead >= 0) addBooking(day, places, pair, daysAhead, block[at + 2]!);
          addTo(day.pairs, pair, block[at + 2]!, block[at + 3]!, block[at + 4]!);
        }
      }
      yield {
        days: [...departures.values()].flatMap((classes) => [...classes.values()]),
        share: (bucket + 1) / this.spill.bucketCount,
      };
    }
  }

  private emptyDays(departure: number, dates: (string | null)[]): Map<number, DemandDay> {
    const [train, date] = [Math.floor(departure / MAX_DATES), dates[departure % MAX_DATES] as string | null];
    return new Map(
      [...this.classesSeen.get(train)!].map((classIndex) => [
        classIndex,
        { train, classIndex, date, pairs: new Map() },
      ]),
    );
  }

  close(): void {
    this.spill.close();
  }
}

/** For each day, where in its log a pair, a lead and a sign are. */
type LogPlaces = Map<DemandDay, Map<number, number>>;

function addBooking(
  day: DemandDay,
  places: LogPlaces,
  pair: number,
  daysAhead: number,
  passengers: number,
): void {
  const bookedAhead = (day.bookedAhead ??= []);
  while (bookedAhead.length <= daysAhead) bookedAhead.push(0);
  bookedAhead[daysAhead]! += passengers;
  if (passengers === 0) return;
  const log = (day.log ??= { tickets: [], daysAhead: [], counts: [] });
  let own = places.get(day);
  if (!own) places.set(day, (own = new Map<number, number>()));
  const key = 2 * (pair * MAX_LEADS + daysAhead) + Number(passengers < 0);
  const place = own.get(key);
  if (place !== undefined) log.counts[place]! += passengers;
  else {
    own.set(key, log.counts.push(passengers) - 1);
    log.tickets.push(pair);
    log.daysAhead.push(daysAhead);
  }
}

function addTo(
  pairs: Map<number, PairDemand>,
  pair: number,
  passengers: number,
  waitlisted: number,
  signedLine: number,
): void {
  const line = Math.abs(signedLine) | 0;
  let total = pairs.get(pair);
  if (!total) pairs.set(pair, (total = { passengers: 0, waitlisted: 0, soldOut: false, blamedLine: line }));
  // Fifteen digits drop the binary noise of adding decimals, as in 0.1 + 0.2.
  total.passengers =
    total.passengers === 0 || Number.isInteger(passengers)
      ? total.passengers + passengers
      : Number((total.passengers + passengers).toPrecision(15));
  if (waitlisted > 0) total.waitlisted += waitlisted;
  total.soldOut ||= signedLine < 0;
  if (passengers < 0) total.blamedLine = line;
}
