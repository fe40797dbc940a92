import { salesByBucket } from "@/lib/demand/bookings/tally-bookings";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { bookingEventsSchema, bookingTotalsSchema } from "@/lib/schemas/bookings";
import { trainClassSchema } from "@/lib/schemas/compare";
import { bookingsResult, storedBookingsResult } from "@/lib/schemas/results/bookings";
import { classNamed, loadTrain } from "../network/trains";
import { command, query } from "../operation/operation";
import { acceptEvents, acceptTotals } from "./accept-bookings";
import { loadBookings } from "./load-bookings";
import { Rides } from "./rides";

// A reservation system sends these all day, which would bury the audit log.

export const saveBookingTotals = command({
  summary: "Set the sales so far of departures that have not left. Sending the same again changes nothing",
  input: bookingTotalsSchema,
  result: storedBookingsResult,
  unaudited: true,
  run: ({ departures, at, keepGood }, tx) =>
    acceptTotals(
      tx,
      departures.map((item, index) => ({
        path: `departures.${index}`,
        item,
        at: at === undefined ? undefined : Date.parse(at),
      })),
      keepGood,
    ),
});

export const addBookingEvents = command({
  summary:
    "Add sales, cancellations and changes to waiting lists. An event that is known already changes nothing",
  input: bookingEventsSchema,
  result: storedBookingsResult,
  unaudited: true,
  run: ({ events, keepGood }, tx) =>
    acceptEvents(
      tx,
      events.map((item, index) => ({ path: `events.${index}`, item })),
      keepGood,
    ),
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
      items: [...bookings].map(([date, { heardOn, tally, entries, strays }]) => {
        const named = salesByBucket(entries);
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
