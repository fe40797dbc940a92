import { sum } from "@/lib/collections";
import type { Ticket } from "../network/line";
import { segmentLoads } from "../network/tickets";
import type { Controls } from "./controls";

/** By segment: the seats on sale that neither a sale nor a quota holds. */
export function freeSeats(
  tickets: readonly Ticket[],
  { seatsOnSale, quotas }: Controls,
  sales: ArrayLike<number>,
): number[] {
  const held = quotas.map((quota, ticket) => Math.max(quota, sales[ticket]!));
  return segmentLoads(seatsOnSale.length, tickets, held).map((load, segment) => seatsOnSale[segment]! - load);
}

/** By cap: what its group may still sell. */
export function roomUnderCaps({ caps }: Controls, sales: ArrayLike<number>): number[] {
  return caps.map(({ max, tickets }) => max - sum(tickets.map((ticket) => sales[ticket]!)));
}

/**
 * The selling rule. A request is accepted if, counting it, its ticket is within its ceiling, each of its groups within
 * its cap, and on each of its segments the greater of every ticket's sales and quota add up to no more than the seats
 * on sale. Requests are tickets' indexes, in the order of their arrival. What they buy is added to `sales`.
 */
export function sell(
  tickets: readonly Ticket[],
  controls: Controls,
  requests: Int32Array,
  sales: Int32Array,
): void {
  const { quotas, ceilings, caps } = controls;
  const [free, room] = [new Int32Array(freeSeats(tickets, controls, sales)), roomUnderCaps(controls, sales)];
  const capsOf: (number[] | undefined)[] = new Array<undefined>(tickets.length);
  caps.forEach((cap, position) => {
    for (const ticket of cap.tickets) (capsOf[ticket] ??= []).push(position);
  });
  // Seats only dwindle, so a ticket that is refused once stays refused.
  const isRefused = new Uint8Array(tickets.length);
  for (let position = 0; position < requests.length; position++) {
    const ticket = requests[position]!;
    if (isRefused[ticket]) continue;
    const { from, to } = tickets[ticket]!;
    const groups = capsOf[ticket];
    const beyondQuota = sales[ticket]! < quotas[ticket]! ? 0 : 1;
    let segment = from;
    while (segment < to && free[segment]! >= beyondQuota) segment++;
    if (segment < to || sales[ticket]! >= ceilings[ticket]! || (groups && !hasRoom(groups, room))) {
      isRefused[ticket] = 1;
      continue;
    }
    if (beyondQuota > 0) for (segment = from; segment < to; segment++) free[segment]!--;
    if (groups) for (const cap of groups) room[cap]!--;
    sales[ticket]!++;
  }
}

function hasRoom(caps: readonly number[], room: readonly number[]): boolean {
  return caps.every((cap) => room[cap]! > 0);
}
