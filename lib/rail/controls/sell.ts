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
 * on sale. Requests are tickets' indexes, in the order of their arrival, each for one passenger unless `sizes` makes
 * it a party, which is accepted whole or not at all. What they buy is added to `sales`.
 */
export function sell(
  tickets: readonly Ticket[],
  controls: Controls,
  requests: Int32Array,
  sales: Int32Array,
  sizes?: Uint16Array,
): void {
  const { quotas, ceilings, caps } = controls;
  const [free, room] = [new Int32Array(freeSeats(tickets, controls, sales)), roomUnderCaps(controls, sales)];
  const capsOf: (number[] | undefined)[] = new Array<undefined>(tickets.length);
  caps.forEach((cap, position) => {
    for (const ticket of cap.tickets) (capsOf[ticket] ??= []).push(position);
  });
  // Seats only dwindle, so once a party is refused a ticket, any as large is too.
  const refused = new Uint16Array(tickets.length).fill(0xffff);
  for (let position = 0; position < requests.length; position++) {
    const ticket = requests[position]!;
    const size = sizes ? sizes[position]! : 1;
    if (size >= refused[ticket]!) continue;
    const { from, to } = tickets[ticket]!;
    const groups = capsOf[ticket];
    const total = sales[ticket]! + size;
    const beyondQuota = Math.max(0, Math.min(size, total - quotas[ticket]!));
    let segment = from;
    while (segment < to && free[segment]! >= beyondQuota) segment++;
    if (segment < to || total > ceilings[ticket]! || (groups && !hasRoom(groups, room, size))) {
      refused[ticket] = size;
      continue;
    }
    if (beyondQuota > 0) for (segment = from; segment < to; segment++) free[segment]! -= beyondQuota;
    if (groups) for (const cap of groups) room[cap]! -= size;
    sales[ticket] = total;
  }
}

function hasRoom(caps: readonly number[], room: readonly number[], size: number): boolean {
  return caps.every((cap) => room[cap]! >= size);
}

/** By ticket, whether its next request would be refused. */
export function stoppedTickets(
  tickets: readonly Ticket[],
  controls: Controls,
  sales: ArrayLike<number>,
): boolean[] {
  const [free, room] = [freeSeats(tickets, controls, sales), roomUnderCaps(controls, sales)];
  const capped = new Set(controls.caps.flatMap((cap, position) => (room[position]! > 0 ? [] : cap.tickets)));
  return tickets.map(({ from, to }, ticket) => {
    const needed = Number(sales[ticket]! >= controls.quotas[ticket]!);
    let segment = from;
    while (segment < to && free[segment]! >= needed) segment++;
    return segment < to || sales[ticket]! >= controls.ceilings[ticket]! || capped.has(ticket);
  });
}
