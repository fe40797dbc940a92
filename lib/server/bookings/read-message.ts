import type { z } from "zod";
import { entryOf, unique } from "@/lib/collections";
import { MAX_DAYS_BEFORE } from "@/lib/demand/bookings/booking-curve";
import type { BookingBatch } from "@/lib/demand/bookings/booking-ledger";
import { fieldError, InputError } from "@/lib/errors";
import { nameKey } from "@/lib/rail/network/name-key";
import { stationPair } from "@/lib/rail/network/tickets";
import type { bookingEventsSchema, bookingTotalsSchema } from "@/lib/schemas/bookings";
import { daysBetween } from "@/lib/service-date";
import { listed, quoted } from "@/lib/text";
import { lockTrains, type Transaction } from "../db/database";
import { loadTrains, type StoredTrain } from "../network/trains";
import {
  loadPasts,
  ticketFinder,
  type BookedTicket,
  type TicketFinder,
  type TrainPast,
} from "./find-tickets";
import type { BookingNews } from "./store-bookings";

interface Address {
  train: string;
  class?: string;
  date: string;
}

type Pair = Record<"origin" | "destination", string>;
type Place = Omit<BookingNews, keyof BookingBatch> & { ticketOf: (pair: Pair, path: string) => BookedTicket };
/** Finds an item's departure. A fault names the item by its path. */
type Placer = (item: Address, path: string) => Place;

const faultAt = (path: string, cause: string): InputError => fieldError(path, `${path}: ${cause}`);

/** Locks the trains that a message names, and reads it. Their former stops and classes are loaded only if it needs them. */
export async function readMessage(
  tx: Transaction,
  items: readonly Address[],
  read: (placeOf: Placer) => BookingNews[],
): Promise<BookingNews[]> {
  const keys = unique(items.map(({ train }) => nameKey(train)));
  const ids = (await tx.db.train.findMany({ where: { nameKey: { in: keys } }, select: { id: true } })).map(
    ({ id }) => id,
  );
  await lockTrains(tx, ids);
  const trains = await loadTrains(tx, ids);
  try {
    return read(placer(trains, new Map()));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return read(placer(trains, await loadPasts(tx, ids)));
  }
}

function placer(trains: readonly StoredTrain[], pasts: Map<number, TrainPast>): Placer {
  const byName = new Map(trains.map((train) => [nameKey(train.name), train]));
  const finders = new Map<number, TicketFinder>();
  return ({ train: trainName, class: className, date }, path) => {
    const train = byName.get(nameKey(trainName));
    if (!train) throw faultAt(`${path}.train`, `there is no train ${quoted(trainName)}`);
    const finder = entryOf(finders, train.id, () => ticketFinder(train, pasts.get(train.id)));
    const booked = finder.classNamed(className);
    if (!booked)
      throw faultAt(
        `${path}.class`,
        `give one of the classes of train ${train.name}: ${listed(train.classes.map(({ name }) => quoted(name)))}`,
      );
    function ticketOf({ origin, destination }: Pair, where: string): BookedTicket {
      const found = finder.ticketBetween(origin, destination);
      if (!found) throw faultAt(where, `train ${train!.name} does not sell ${origin} → ${destination}`);
      return found;
    }
    return { train, ...booked, date, ticketOf };
  };
}

const keyOf = ({ classId, formerClass, date }: Omit<Place, "ticketOf">): string =>
  JSON.stringify([classId, formerClass, date]);

export function totalsIn(
  { departures }: z.output<typeof bookingTotalsSchema>,
  placeOf: Placer,
): BookingNews[] {
  const seen = new Set<string>();
  return departures.map((departure, index) => {
    const path = `departures.${index}`;
    const { ticketOf, ...place } = placeOf(departure, path);
    const departureKey = keyOf(place);
    const once = (key: string, where: string): void => {
      if (seen.size === seen.add(`${departureKey} ${key}`).size) throw faultAt(where, "it is given twice");
    };
    once("", path);
    const entries = departure.tickets.map(({ sold, waitlisted, bucket, ...pair }, position) => {
      const found = ticketOf(pair, `${path}.tickets.${position}`);
      const { ticket, formerRide: ride } = found;
      once(
        `${ride ? stationPair(ride.stops, ride) : ticket} ${nameKey(bucket ?? "")}`,
        `${path}.tickets.${position}`,
      );
      return { ...found, passengers: sold, waitlisted, daysAhead: null, reference: null, bucket };
    });
    return { ...place, isTotals: true, entries };
  });
}

export function eventsIn({ events }: z.output<typeof bookingEventsSchema>, placeOf: Placer): BookingNews[] {
  const news = new Map<string, BookingNews>();
  events.forEach((event, index) => {
    const { ticketOf, ...place } = placeOf(event, `events.${index}`);
    const { reference, passengers, waitlisted, bookedOn, bucket } = event;
    const daysAhead = Math.min(MAX_DAYS_BEFORE, Math.max(0, daysBetween(bookedOn, place.date)));
    const { entries } = entryOf(news, keyOf(place), () => ({ ...place, isTotals: false, entries: [] }));
    entries.push({
      ...ticketOf(event, `events.${index}`),
      passengers,
      waitlisted,
      daysAhead,
      reference,
      bucket,
    });
  });
  return [...news.values()];
}
