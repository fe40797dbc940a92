import { sum } from "@/lib/collections";
import type { Allocation } from "@/lib/rail/allocate/allocation";
import type { Planning } from "@/lib/rail/allocate/planning";
import { mostQuota } from "@/lib/rail/limits/applied-limits";
import { segmentLoads } from "@/lib/rail/network/tickets";
import { shareBookedBy, type BookingCurve } from "../bookings/booking-curve";

/** Answers requests in turn, and gives the number sold of each ticket. */
export type Seller = (requests: Int32Array) => Int32Array;

/**
 * Sales under a plan. A request takes its ticket's quota while that lasts, and then a seat from the pool on each of
 * its segments. At the release point, all unsold quota joins the pool. Maximums, closures and caps hold throughout.
 */
export function sellerOf(
  { tickets, limits, terms: { selling } }: Planning,
  plan: Pick<Allocation, "quotas" | "pool">,
  curve: BookingCurve,
): Seller {
  const releaseShare = selling.releaseDays === undefined ? 1 : shareBookedBy(curve, selling.releaseDays);
  const most = new Float64Array(tickets.length).fill(Infinity);
  for (const limit of limits.tickets) most[limit.ticket] = mostQuota(limit);
  const capsOf: (number[] | undefined)[] = new Array<undefined>(tickets.length);
  limits.caps.forEach((cap, position) => {
    for (const ticket of cap.tickets) (capsOf[ticket] ??= []).push(position);
  });
  const capLoads = (amounts: ArrayLike<number>): number[] =>
    limits.caps.map((cap) => sum(cap.tickets.map((ticket) => amounts[ticket]!)));
  const capRoom = capLoads(plan.quotas).map((load, cap) => limits.caps[cap]!.max - load);
  const [quotas, startingPool] = [new Int32Array(plan.quotas), new Int32Array(plan.pool)];

  function serve(
    requests: Int32Array,
    sold: Int32Array,
    unsold: Int32Array,
    pool: Int32Array,
    room: number[],
  ): void {
    // Between releases seats only dwindle, so a ticket that is refused once stays refused.
    const isRefused = new Uint8Array(tickets.length);
    for (let position = 0; position < requests.length; position++) {
      const ticket = requests[position]!;
      if (isRefused[ticket]) continue;
      if (unsold[ticket]! > 0) {
        unsold[ticket]!--;
        sold[ticket]!++;
        continue;
      }
      const { from, to } = tickets[ticket]!;
      const caps = capsOf[ticket];
      let free = from;
      while (free < to && pool[free]! > 0) free++;
      if (free < to || sold[ticket]! >= most[ticket]! || (caps && !hasRoom(caps, room))) {
        isRefused[ticket] = 1;
        continue;
      }
      for (let segment = from; segment < to; segment++) pool[segment]!--;
      if (caps) for (const cap of caps) room[cap]!--;
      sold[ticket]!++;
    }
  }

  return (requests) => {
    const [sold, unsold, pool] = [new Int32Array(tickets.length), quotas.slice(), startingPool.slice()];
    const room = [...capRoom];
    const early = Math.round(releaseShare * requests.length);
    serve(requests.subarray(0, early), sold, unsold, pool, room);
    if (early === requests.length) return sold;
    segmentLoads(pool.length, tickets, unsold).forEach((seats, segment) => (pool[segment]! += seats));
    capLoads(unsold).forEach((seats, cap) => (room[cap]! += seats));
    serve(requests.subarray(early), sold, unsold.fill(0), pool, room);
    return sold;
  };
}

function hasRoom(caps: readonly number[], room: readonly number[]): boolean {
  return caps.every((cap) => room[cap]! > 0);
}
