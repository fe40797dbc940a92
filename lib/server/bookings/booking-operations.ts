import type { z } from "zod";
import { entryOf, unique } from "@/lib/collections";
import { MAX_DAYS_BEFORE } from "@/lib/demand/bookings/booking-curve";
import type { BookingBatch, ReferencedEntry } from "@/lib/demand/bookings/booking-ledger";
import { salesByBucket } from "@/lib/demand/bookings/tally-bookings";
import { fieldError, type InputError } from "@/lib/errors";
import { nameKey } from "@/lib/rail/network/name-key";
import { stationFinder } from "@/lib/rail/network/station-refs";
import { indexByPair, pairKey, ticketsOf } from "@/lib/rail/network/tickets";
import { bookingEventsSchema, bookingTotalsSchema } from "@/lib/schemas/bookings";
import { trainClassSchema } from "@/lib/schemas/compare";
import { bookingsResult, storedBookingsResult } from "@/lib/schemas/results/bookings";
import { daysBetween, today } from "@/lib/service-date";
import { listed, quoted } from "@/lib/text";
import type { Transaction } from "../db/database";
import { classNamed, loadTrain, loadTrains, type StoredTrain } from "../network/trains";
import { command, query } from "../operation/operation";
import { loadBookings } from "./load-bookings";
import { lockBookings, storeBookings, type BookingNews } from "./store-bookings";

interface Address {
  train: string;
  class?: string;
  date: string;
}
type Place = Omit<BookingNews, keyof BookingBatch> & {
  ticketOf: (pair: { origin: string; destination: string }, path: string) => number;
};

/** Locks the trains that a message names, and finds each item's departure. A fault names the item by its path. */
async function placer(
  tx: Transaction,
  items: readonly Address[],
): Promise<(item: Address, path: string) => Place> {
  const keys = unique(items.map(({ train }) => nameKey(train)));
  const ids = (await tx.db.train.findMany({ where: { nameKey: { in: keys } }, select: { id: true } })).map(
    ({ id }) => id,
  );
  await lockBookings(tx, ids);
  const trains = new Map((await loadTrains(tx, ids)).map((train) => [nameKey(train.name), train]));
  const finders = new Map<number, Place["ticketOf"]>();

  return ({ train: trainName, class: className, date }, path) => {
    const train = trains.get(nameKey(trainName));
    if (!train) throw faultAt(`${path}.train`, `there is no train ${quoted(trainName)}`);
    const trainClass =
      className === undefined && train.classes.length === 1
        ? train.classes[0]
        : train.classes.find(({ name }) => nameKey(name) === nameKey(className ?? ""));
    if (!trainClass)
      throw faultAt(
        `${path}.class`,
        `give one of the classes of train ${train.name}: ${listed(train.classes.map(({ name }) => quoted(name)))}`,
      );
    return {
      train,
      classId: trainClass.id,
      date,
      ticketOf: entryOf(finders, train.id, () => ticketFinder(train)),
    };
  };
}

const faultAt = (path: string, cause: string): InputError => fieldError(path, `${path}: ${cause}`);

function ticketFinder({ name: train, stops }: StoredTrain): Place["ticketOf"] {
  const [find, byPair] = [stationFinder(stops), indexByPair(stops, ticketsOf(stops))];
  return ({ origin, destination }, path) => {
    const ticket = byPair.get(pairKey(find(origin) ?? "", find(destination) ?? ""));
    if (ticket === undefined) throw faultAt(path, `train ${train} does not sell ${origin} → ${destination}`);
    return ticket;
  };
}

async function accept(
  tx: Transaction,
  news: BookingNews[],
  at?: Date,
): Promise<z.input<typeof storedBookingsResult>> {
  const { added, changed, same } = await storeBookings(tx, news, null, at);
  return { changed: added + changed, unchanged: same };
}

// A reservation system sends these all day, which would bury the audit log.

export const saveBookingTotals = command({
  summary: "Set the sales so far of departures that have not left. Sending the same again changes nothing",
  input: bookingTotalsSchema,
  result: storedBookingsResult,
  unaudited: true,
  async run({ departures, at }, tx) {
    const placeOf = await placer(tx, departures);
    const seen = new Set<string>();
    const news = departures.map((departure, index): BookingNews => {
      const path = `departures.${index}`;
      const { ticketOf, ...place } = placeOf(departure, path);
      const once = (key: string, where: string): void => {
        if (seen.size === seen.add(`${place.classId} ${place.date} ${key}`).size)
          throw faultAt(where, "it is given twice");
      };
      once("", path);
      const entries = departure.tickets.map(({ sold, waitlisted, bucket, ...pair }, position) => {
        const ticket = ticketOf(pair, `${path}.tickets.${position}`);
        once(`${ticket} ${nameKey(bucket ?? "")}`, `${path}.tickets.${position}`);
        return { ticket, passengers: sold, waitlisted, daysAhead: null, reference: null, bucket };
      });
      return { ...place, isTotals: true, entries };
    });
    // A sender's clock that runs fast must not shut out the totals that follow.
    return accept(tx, news, new Date(Math.min(Date.now(), at ? Date.parse(at) : Infinity)));
  },
});

export const addBookingEvents = command({
  summary:
    "Add sales, cancellations and changes to waiting lists. An event that is known already changes nothing",
  input: bookingEventsSchema,
  result: storedBookingsResult,
  unaudited: true,
  async run({ events }, tx) {
    const placeOf = await placer(tx, events);
    const news = new Map<string, BookingNews & { entries: ReferencedEntry[] }>();
    events.forEach((event, index) => {
      const { ticketOf, ...place } = placeOf(event, `events.${index}`);
      const { reference, passengers, waitlisted, bookedOn, bucket } = event;
      const daysAhead = Math.min(MAX_DAYS_BEFORE, Math.max(0, daysBetween(bookedOn, place.date)));
      entryOf(news, `${place.classId} ${place.date}`, () => ({
        ...place,
        isTotals: false,
        entries: [],
      })).entries.push({
        ticket: ticketOf(event, `events.${index}`),
        passengers,
        waitlisted,
        daysAhead,
        reference,
        bucket,
      });
    });
    return accept(tx, [...news.values()]);
  },
});

export const getBookings = query({
  summary: "Get the sales so far of a class's departures that have not left",
  input: trainClassSchema,
  result: bookingsResult,
  async run(input, tx) {
    const train = await loadTrain(tx, input.trainId);
    const { stops } = train;
    const tickets = ticketsOf(stops);
    const bookings = await loadBookings(tx, classNamed(train, input.class).id, stops, { from: today() });
    return {
      items: [...bookings].map(([date, { heardOn, tally, ledger }]) => {
        const named = salesByBucket(ledger.entries);
        const rows = tickets.map(({ from, to }, ticket) => ({
          origin: stops[from]!.name,
          destination: stops[to]!.name,
          sold: tally.passengers[ticket]!,
          waitlisted: tally.waitlisted[ticket]!,
          buckets: named.get(ticket),
        }));
        return { date, heardOn, tickets: rows.filter(({ sold, waitlisted }) => sold + waitlisted > 0) };
      }),
    };
  },
});
