import type { z } from "zod";
import { dateIn, endOfDay } from "@/lib/clock";
import { entryOf, unique } from "@/lib/collections";
import { MAX_DAYS_BEFORE } from "@/lib/demand/bookings/booking-curve";
import { describeLateBooking } from "@/lib/demand/bookings/word-of-sales";
import type { StationBook } from "@/lib/files/matching/station-book";
import { memoize } from "@/lib/files/records/memoize";
import { hasMerges } from "@/lib/rail/network/former-names";
import { nameKey } from "@/lib/rail/network/name-key";
import { daysToBoarding } from "@/lib/rail/network/stop-times";
import { stationPair, ticketsOf } from "@/lib/rail/network/tickets";
import { bookingEventSchema, departureTotalsSchema, UnsoundRow } from "@/lib/schemas/bookings";
import { daysBetween } from "@/lib/service-date";
import { listed, quoted } from "@/lib/text";
import { lockTrains, select, type Transaction } from "../db/database";
import { loadBook } from "../network/stations";
import { loadTimetabledTrains } from "../network/timetables";
import { loadTrains, type StoredTrain } from "../network/trains";
import {
  loadPasts,
  ticketFinder,
  type BookedClass,
  type BookedTicket,
  type TicketFinder,
  type TrainPast,
} from "./find-tickets";
import type { BookingNews } from "./store-bookings";

export type DepartureTotals = z.output<typeof departureTotalsSchema>;
export type SentEvent = z.output<typeof bookingEventSchema>;

/** A row of a message. `at` is when totals were counted, or the latest that an event can have happened. */
export interface SentRow<Item> {
  path: string;
  item: Item | UnsoundRow;
  at?: number;
}

export interface RowFault {
  row: SentRow<unknown>;
  /** The row's own, or that of a field or a ticket in it. */
  path: string;
  cause: string;
}

export interface ReadMessage {
  news: BookingNews[];
  faults: RowFault[];
}

/** No edit mends this, and a row that is read again alone would seem sound. */
export const GIVEN_TWICE = "it is given twice";

type Address = Pick<SentEvent, "train" | "class" | "date">;

/** Where some bookings belong, with what finds their station pairs. */
interface Place extends BookedClass {
  train: StoredTrain;
  date: string;
  key: string;
  finder: TicketFinder;
}

/** Reads one message's rows against the trains, and notes each that does not fit. */
class RowReader {
  readonly faults: RowFault[] = [];
  private readonly byName: Map<string, StoredTrain>;
  private readonly finders = new Map<number, TicketFinder>();
  private readonly places = new Map<string, Place>();

  constructor(
    trains: readonly StoredTrain[],
    private readonly more?: { pasts: Map<number, TrainPast>; book: StationBook },
  ) {
    this.byName = new Map(
      trains.flatMap((train) => [train.name, ...train.formerNames].map((name) => [nameKey(name), train])),
    );
  }

  fault(row: SentRow<unknown>, within: string, cause: string): undefined {
    this.faults.push({ row, path: row.path + within, cause });
    return undefined;
  }

  /** The row's item, if it has the right fields. */
  sound<Item>(row: SentRow<Item>, schema: z.ZodType): Item | undefined {
    if (!(row.item instanceof UnsoundRow)) return row.item;
    for (const { path, message } of schema.safeParse(row.item.given).error!.issues)
      this.fault(row, path.map((part) => `.${String(part)}`).join(""), message);
    return undefined;
  }

  placeOf(row: SentRow<unknown>, { train: trainName, class: className, date }: Address): Place | undefined {
    const address = `${trainName}\t${className ?? "\t"}\t${date}`;
    if (this.places.has(address)) return this.places.get(address);
    const train = this.byName.get(nameKey(trainName));
    if (!train) return this.fault(row, ".train", `there is no train ${quoted(trainName)}`);
    const finder = entryOf(this.finders, train.id, () =>
      ticketFinder(train, this.more?.pasts.get(train.id), this.more?.book),
    );
    const booked = finder.classNamed(className);
    if (!booked)
      return this.fault(
        row,
        ".class",
        `give one of the classes of train ${train.name}: ${listed(train.classes.map(({ name }) => quoted(name)))}`,
      );
    return entryOf(this.places, address, () => ({
      train,
      ...booked,
      date,
      finder,
      key: JSON.stringify([booked.classId, booked.formerClass, date]),
    }));
  }

  ticketOf(
    row: SentRow<unknown>,
    within: string,
    { train, finder }: Place,
    { origin, destination }: Record<"origin" | "destination", string>,
  ): BookedTicket | undefined {
    return (
      finder.ticketBetween(origin, destination) ??
      this.fault(row, within, `train ${train.name} does not sell ${origin} → ${destination}`)
    );
  }
}

/** Locks the trains that some rows name, and reads them. Former stops and classes, aliases and times are loaded only if a row needs them. */
async function readRows(
  tx: Transaction,
  rows: readonly SentRow<Address>[],
  read: (reader: RowReader) => BookingNews[],
): Promise<ReadMessage> {
  const keys = unique(rows.flatMap(({ item }) => (item instanceof UnsoundRow ? [] : item.train))).map(
    nameKey,
  );
  const named = await select<{ id: number }>(
    tx,
    `SELECT id FROM "Train" WHERE "nameKey" = ANY($1) UNION SELECT "trainId" FROM "FormerTrainName" WHERE "nameKey" = ANY($1)`,
    [keys],
  );
  const ids = named.map(({ id }) => id);
  await lockTrains(tx, ids);
  const quick = new RowReader(await loadTrains(tx, ids));
  const news = read(quick);
  if (quick.faults.length === 0) return { news, faults: [] };
  const trains = await loadTimetabledTrains(tx, ids);

  const thorough = new RowReader(trains, { pasts: await loadPasts(tx, ids), book: await loadBook(tx) });
  return { news: read(thorough), faults: thorough.faults };
}

export function readTotals(tx: Transaction, rows: readonly SentRow<DepartureTotals>[]): Promise<ReadMessage> {
  return readRows(tx, rows, (reader) => {
    const seen = new Set<string>();
    const isRepeat = (key: string): boolean => seen.size === seen.add(key).size;
    return rows.flatMap((row) => {
      const departure = reader.sound(row, departureTotalsSchema);
      const place = departure && reader.placeOf(row, departure);
      if (!place) return [];
      if (isRepeat(place.key)) return reader.fault(row, "", GIVEN_TWICE) ?? [];
      const { stops } = place.train;
      // A sender that has not heard of a merge still lists both stations. Their rows add up, and the one between them is empty.
      const pairs = stops.some(hasMerges) ? ticketsOf(stops) : undefined;
      const isWithinMerged = ({
        origin,
        destination,
        sold,
        waitlisted,
      }: DepartureTotals["tickets"][number]): boolean =>
        pairs !== undefined && sold + waitlisted === 0 && !place.finder.ticketBetween(origin, destination);
      const listedCount = departure.tickets.filter((ticket) => !isWithinMerged(ticket)).length;
      const entries = departure.tickets.flatMap((given, position) => {
        if (isWithinMerged(given)) return [];
        const { sold, waitlisted, bucket, ...pair } = given;
        const found = reader.ticketOf(row, `.tickets.${position}`, place, pair);
        if (!found) return [];
        const { ticket, formerRide: ride } = found;
        const ends = ride ?? pairs?.[ticket];
        const asSent = (text: string, end: number | undefined): string =>
          end !== undefined && hasMerges((ride?.stops ?? stops)[end]!) ? nameKey(text) : "";
        if (
          isRepeat(
            `${place.key} ${ride ? stationPair(ride.stops, ride) : ticket} ${nameKey(bucket ?? "")}\t${asSent(pair.origin, ends?.from)}\t${asSent(pair.destination, ends?.to)}`,
          )
        )
          return (
            reader.fault(
              row,
              `.tickets.${position}`,
              `${pair.origin} → ${pair.destination} is a station pair that an earlier row has`,
            ) ?? []
          );
        return { ...found, passengers: sold, waitlisted, daysAhead: null, reference: null, bucket };
      });
      // Such totals are no word of the departure at all.
      if (entries.length === 0 && listedCount > 0) return [];
      // A station pair that could not be read may be any of those that were not, so they keep their sales.
      const isUnseen = (): boolean => entries.length < listedCount;
      return { ...place, isTotals: true, entries, countedAt: row.at, isUnseen };
    });
  });
}

/** A sale and its refund may share a second, so a time alone does not name an event. */
function markOf({ id, passengers, waitlisted }: SentEvent, at: number | undefined): string | undefined {
  if (id !== undefined) return `id ${id}`;
  return at === undefined ? undefined : `at ${at} ${Math.sign(passengers)} ${Math.sign(waitlisted)}`;
}

export function readEvents(tx: Transaction, rows: readonly SentRow<SentEvent>[]): Promise<ReadMessage> {
  const { timeZone } = tx.clock;
  const [endOf, dayNumber] = [
    memoize((date) => endOfDay(timeZone, date)),
    memoize((date) => daysBetween("2000-01-01", date)),
  ];
  // No zone changes its date within a minute.
  const dateAt = memoize((minute) => dateIn(timeZone, new Date(Number(minute) * 60_000)));
  return readRows(tx, rows, (reader) => {
    const news = new Map<string, BookingNews>();
    for (const row of rows) {
      const event = reader.sound(row, bookingEventSchema);
      const place = event && reader.placeOf(row, event);
      const found = place && reader.ticketOf(row, "", place, event);
      if (!found) continue;
      const { reference, passengers, waitlisted, bucket } = event;
      const at = event.at === undefined ? undefined : Date.parse(event.at);
      const bookedOn = at === undefined ? event.bookedOn : dateAt(String(Math.floor(at / 60_000)));
      if (bookedOn === undefined) {
        reader.fault(row, ".bookedOn", "give the day of the event, or its time as `at`");
        continue;
      }
      const daysAhead = dayNumber(place.date) - dayNumber(bookedOn);
      // A refund may well come after the train has left.
      if (
        daysAhead < 0 &&
        Math.max(passengers, waitlisted) > 0 &&
        -daysAhead > daysToBoarding(place.train, found.ticket)
      ) {
        reader.fault(row, at === undefined ? ".bookedOn" : ".at", describeLateBooking(bookedOn, place.date));
        continue;
      }
      entryOf(news, place.key, () => ({ ...place, isTotals: false, entries: [] })).entries.push({
        ...found,
        passengers,
        waitlisted,
        daysAhead: Math.min(MAX_DAYS_BEFORE, Math.max(0, daysAhead)),
        reference,
        mark: markOf(event, at),
        bucket,
        at,
        notAfter: Math.min(row.at ?? Infinity, bookedOn < tx.clock.today ? endOf(bookedOn) : Infinity),
      });
    }
    return [...news.values()];
  });
}
