import { sum } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import type { Ticket } from "@/lib/rail/network/line";
import { counted } from "@/lib/text";
import { shareBookedBy, type BookingCurve } from "../bookings/booking-curve";
import type { Arrivals } from "./seller";

export const BOOKING_ORDERS = ["as-booked", "random", "short-first", "long-first"] as const;
export type BookingOrder = (typeof BOOKING_ORDERS)[number];

export const ORDER_NAMES: Record<BookingOrder, string> = {
  "as-booked": "as people book",
  random: "in random order",
  "short-first": "short trips first",
  "long-first": "long trips first",
};

const MAX_REQUESTS = 2_000_000;

/** A whole demand as one request a passenger, each a ticket's index. Trips of one length are always shuffled. */
export function bookingRequests(
  tickets: readonly Ticket[],
  demand: readonly number[],
  order: Exclude<BookingOrder, "as-booked">,
  random: () => number,
): Int32Array {
  const total = requireReplayable(demand);
  const direction = { random: 0, "short-first": 1, "long-first": -1 }[order];
  const rankOf = (ticket: number): number => direction * (tickets[ticket]!.to - tickets[ticket]!.from);
  const requests = new Int32Array(total);
  let [filled, rankStart, rank] = [0, 0, NaN];
  for (const ticket of [...tickets.keys()].sort((a, b) => rankOf(a) - rankOf(b))) {
    if (rankOf(ticket) !== rank) [rank, rankStart] = [rankOf(ticket), filled];
    // Fisher and Yates's shuffle, inside out.
    for (let left = demand[ticket]!; left > 0; left--, filled++) {
      const place = rankStart + Math.floor(random() * (filled - rankStart + 1));
      requests[filled] = requests[place]!;
      requests[place] = ticket;
    }
  }
  return requests;
}

/** Gives the number of passengers. */
export function requireReplayable(demand: readonly number[]): number {
  const total = sum(demand);
  if (total > MAX_REQUESTS)
    throw new InputError(
      `A departure has ${counted(total, "passenger")}, and at most ${counted(MAX_REQUESTS, "request")} can be replayed.`,
    );
  return total;
}

/** Requests for one passenger each, in a given order, on the days that the booking curve gives their places in it. */
export function arrivalsInOrder(requests: Int32Array, curve: BookingCurve): Arrivals {
  const daysAhead = new Int16Array(requests.length);
  for (let day = curve[0]!.daysBefore, come = 0; day >= 0; day--) {
    const byDaybreak = Math.round(shareBookedBy(curve, day) * requests.length);
    daysAhead.fill(day + 1, come, byDaybreak);
    come = byDaybreak;
  }
  return { tickets: requests, sizes: new Uint16Array(requests.length).fill(1), daysAhead };
}
