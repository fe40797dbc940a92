import { sumOver } from "@/lib/collections";
import { hasCheaper } from "../network/buckets";
import type { Ticket } from "../network/line";
import { segmentLoads } from "../network/tickets";
import type { Controls } from "./controls";

/**
 * By ticket: the greater of its sales and its quota. What a nested bucket sells beyond its own quota comes out of the
 * unsold quota of cheaper ones.
 */
export function heldSeats(
  tickets: readonly Ticket[],
  quotas: readonly number[],
  sales: ArrayLike<number>,
): number[] {
  let taken = 0;
  return quotas.map((quota, ticket) => {
    const [left, sold] = [quota - taken, sales[ticket]!];
    taken = hasCheaper(tickets, ticket) ? Math.max(0, sold - left) : 0;
    return Math.max(left, sold);
  });
}

/** By segment: the seats on sale that neither a sale nor a quota holds. */
export function freeSeats(
  tickets: readonly Ticket[],
  { seatsOnSale, quotas }: Controls,
  sales: ArrayLike<number>,
): number[] {
  const held = heldSeats(tickets, quotas, sales);
  return segmentLoads(seatsOnSale.length, tickets, held).map((load, segment) => seatsOnSale[segment]! - load);
}

/** By cap: what its group may still sell. */
export function roomUnderCaps({ caps }: Controls, sales: ArrayLike<number>): number[] {
  return caps.map(({ max, tickets }) => max - sumOver(tickets, sales));
}

/**
 * The selling rule. A request is accepted if, counting it, its ticket is within its ceiling, each of its groups within
 * its cap, and on each of its segments the greater of every ticket's sales and quota add up to no more than the seats
 * on sale. Requests are tickets' indexes, in the order of their arrival, each for one passenger unless `sizes` makes
 * it a party, which is accepted whole or not at all. What they buy is added to `sales`.
 *
 * A nested bucket must also be within the ceilings of the dearer ones, and may take the quota of the cheaper ones.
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
    const { from, to, bucket } = tickets[ticket]!;
    const groups = capsOf[ticket];
    const total = sales[ticket]! + size;
    const beyondQuota = bucket?.nest
      ? seatsForNested(tickets, controls, sales, ticket, size)
      : Math.max(0, Math.min(size, total - quotas[ticket]!));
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

/** The free seats that a party in a nested bucket needs. Infinity if it would pass its own ceiling or a dearer bucket's. */
function seatsForNested(
  tickets: readonly Ticket[],
  { quotas, ceilings }: Controls,
  sales: ArrayLike<number>,
  ticket: number,
  size: number,
): number {
  const dearest = ticket + 1 - tickets[ticket]!.bucket!.nest!;
  let member = ticket;
  while (hasCheaper(tickets, member)) member++;
  // A nest holds its quotas, and the most by which any bucket and the cheaper ones have together passed theirs.
  let [sold, kept, before, after] = [0, 0, 0, 0];
  for (; member >= dearest; member--) {
    sold += sales[member]!;
    kept += quotas[member]!;
    const counting = member <= ticket ? sold + size : sold;
    if (member <= ticket && counting > ceilings[member]!) return Infinity;
    before = Math.max(before, sold - kept);
    after = Math.max(after, counting - kept);
  }
  return after - before;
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
  return tickets.map(({ from, to, bucket }, ticket) => {
    const needed = bucket?.nest
      ? seatsForNested(tickets, controls, sales, ticket, 1)
      : Number(sales[ticket]! >= controls.quotas[ticket]!);
    let segment = from;
    while (segment < to && free[segment]! >= needed) segment++;
    return segment < to || sales[ticket]! >= controls.ceilings[ticket]! || capped.has(ticket);
  });
}
