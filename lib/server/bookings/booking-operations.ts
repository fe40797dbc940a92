import type { z } from "zod";
import { salesByBucket } from "@/lib/demand/bookings/tally-bookings";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { bookingEventsSchema, bookingTotalsSchema } from "@/lib/schemas/bookings";
import { trainClassSchema } from "@/lib/schemas/compare";
import { bookingsResult, storedBookingsResult } from "@/lib/schemas/results/bookings";
import type { Transaction } from "../db/database";
import { classNamed, loadTrain } from "../network/trains";
import { command, query } from "../operation/operation";
import { loadBookings } from "./load-bookings";
import { eventsIn, readMessage, totalsIn } from "./read-message";
import { Rides } from "./rides";
import { storeBookings, type BookingNews } from "./store-bookings";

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
  async run(message, tx) {
    const news = await readMessage(tx, message.departures, (placeOf) => totalsIn(message, placeOf));
    // A sender's clock that runs fast must not shut out the totals that follow.
    return accept(tx, news, new Date(Math.min(Date.now(), message.at ? Date.parse(message.at) : Infinity)));
  },
});

export const addBookingEvents = command({
  summary:
    "Add sales, cancellations and changes to waiting lists. An event that is known already changes nothing",
  input: bookingEventsSchema,
  result: storedBookingsResult,
  unaudited: true,
  run: async (message, tx) =>
    accept(tx, await readMessage(tx, message.events, (placeOf) => eventsIn(message, placeOf))),
});

export const getBookings = query({
  summary: "Get the sales so far of a class's departures that have not left",
  input: trainClassSchema,
  result: bookingsResult,
  async run(input, tx) {
    const train = await loadTrain(tx, input.trainId);
    const { stops } = train;
    const tickets = ticketsOf(stops);
    const bookings = await loadBookings(tx, classNamed(train, input.class).id, new Rides(stops), {
      from: tx.clock.today,
    });
    return {
      items: [...bookings].map(([date, { heardOn, tally, ledger, strays }]) => {
        const named = salesByBucket(ledger.entries);
        const rows = tickets.map(({ from, to }, ticket) => ({
          origin: stops[from]!.name,
          destination: stops[to]!.name,
          sold: tally.passengers[ticket]!,
          waitlisted: tally.waitlisted[ticket]!,
          buckets: named.get(ticket),
        }));
        return {
          date,
          heardOn,
          tickets: rows.filter(({ sold, waitlisted }) => sold + waitlisted > 0),
          strays: strays?.tickets,
        };
      }),
    };
  },
});
