import { endOfDay } from "@/lib/clock";
import { unique } from "@/lib/collections";
import { readBookings, type StrayPlacer } from "@/lib/files/bookings/read-bookings";
import type { StationBook } from "@/lib/files/matching/station-book";
import { TrainMatcher } from "@/lib/files/matching/train-matcher";
import type { ImportOptions } from "@/lib/files/read-options";
import { memoize } from "@/lib/files/records/memoize";
import type { Reading } from "@/lib/files/records/read-records";
import { loadPasts, ticketFinder } from "../bookings/find-tickets";
import type { FormerRide } from "../bookings/rides";
import { settleBookings } from "../bookings/settle-bookings";
import { storeBookings } from "../bookings/store-bookings";
import { lockTrains, type Transaction } from "../db/database";
import type { Change } from "../import-log/report";
import { loadTimetabledTrains } from "../network/timetables";
import type { StoredTrain } from "../network/trains";

export async function importBookings(
  tx: Transaction,
  importId: number,
  reading: Reading,
  book: StationBook,
  options: ImportOptions,
): Promise<Change[]> {
  const trains = await loadTimetabledTrains(tx);
  const departures = await readBookings(
    reading,
    new TrainMatcher(trains, book, reading.ledger, options),
    await strayPlacer(tx, trains, book),
  );
  const endOf = memoize((date) => endOfDay(tx.clock.timeZone, date));
  const news = departures.map(({ train, classIndex, unseen, ...departure }) => ({
    ...departure,
    entries: departure.entries.map((entry) => ({
      ...entry,
      notAfter: entry.bookedOn && entry.bookedOn < tx.clock.today ? endOf(entry.bookedOn) : undefined,
    })),
    isUnseen: unseen && ((ticket: number) => unseen.has(ticket)),
    train: trains[train]!,
    classId: trains[train]!.classes[classIndex]!.id,
    isTotals: departure.entries.some(({ reference }) => reference === null),
  }));
  await lockTrains(tx, unique(news.map(({ train }) => train.id)));
  return [await storeBookings(tx, news, importId), await settleBookings(tx, importId)];
}

/** Undefined if no train has lost a stop or a class. Only departures that have not left can have stray tickets. */
async function strayPlacer(
  tx: Transaction,
  trains: readonly StoredTrain[],
  book: StationBook,
): Promise<StrayPlacer<FormerRide> | undefined> {
  const pasts = await loadPasts(
    tx,
    trains.map(({ id }) => id),
  );
  if (pasts.size === 0) return undefined;
  const finders = trains.map((train) =>
    pasts.has(train.id) ? ticketFinder(train, pasts.get(train.id), book) : undefined,
  );
  return (train, row) => {
    const finder = row.date >= tx.clock.today ? finders[train] : undefined;
    const booked = finder?.classNamed(row.class || undefined);
    const found = booked && finder!.ticketBetween(row.origin, row.destination);
    if (!found || (booked.formerClass === null && !found.formerRide)) return undefined;
    const classIndex = trains[train]!.classes.findIndex(({ id }) => id === booked.classId);
    return { classIndex, formerClass: booked.formerClass, pair: found.ticket, formerRide: found.formerRide };
  };
}
