import { indexesWhere, zeros } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { counted, listedFew, quoted } from "@/lib/text";
import { withoutNoise } from "@/lib/without-noise";
import type { DepartureInputs } from "../network/departure-inputs";
import { ticketName, type Stop, type Ticket } from "../network/line";
import { stationFinder, stretchName, stretchOf } from "../network/station-refs";
import { groupTest } from "../network/ticket-groups";
import { indexByPair, pairKey } from "../network/tickets";
import type { TicketLimit } from "../policy/limits";
import type { Terms } from "../policy/policy";
import type { SoldTickets } from "../policy/sold-tickets";
import type { AppliedLimits, LimitedTicket } from "./applied-limits";

/** Finds the tickets and segments that the limits mean on one train, and notes those that mean none. Nothing is sold yet. */
export function resolveLimits(
  { stops, seats }: DepartureInputs,
  tickets: readonly Ticket[],
  { limits, selling }: Terms,
  notes: string[],
): AppliedLimits {
  const { ticketLimits = [], caps = [], overbooking = 0 } = limits;
  const { poolShare = 0 } = selling;
  if (selling.rigid && (poolShare > 0 || selling.poolOnly || selling.releaseDays !== undefined))
    throw new InputError(
      "Rigid quotas have no pool, so they cannot have seats held back, tickets that sell from the pool only, or a release point.",
    );
  if (selling.ceilings && (selling.rigid || poolShare > 0 || selling.poolOnly))
    throw new InputError(
      "Ceilings keep no seats, so they cannot be rigid, have seats held back, or leave some tickets to the pool.",
    );
  const limited = limitedTickets(stops, tickets, ticketLimits, notes);

  const blocked = zeros(seats.length);
  for (const block of limits.blocked ?? []) {
    const stretch = stretchOf(stops, block);
    if (!stretch) notes.push(`The train does not run ${stretchName(block)}, so no seats are blocked there.`);
    else for (let segment = stretch.from; segment < stretch.to; segment++) blocked[segment]! += block.seats;
  }
  const unblocked = seats.map((count, segment) => Math.max(0, count - blocked[segment]!));
  const sellable = unblocked.map((count) => count + Math.floor(withoutNoise(count * overbooking)));
  const heldBack = unblocked.map((count) => Math.ceil(withoutNoise(count * poolShare)));

  const capped = caps.map(({ name, tickets: group, max }, position) => ({
    name: name || `Group ${position + 1}`,
    tickets: indexesWhere(tickets, groupTest(stops, group)),
    max,
  }));
  for (const cap of capped)
    if (cap.tickets.length === 0)
      notes.push(`The cap on ${quoted(cap.name)} covers no ticket of this train.`);
  return {
    sellable,
    blocked,
    heldBack,
    oversold: zeros(seats.length),
    tickets: limited,
    caps: capped,
    poolOnly: selling.poolOnly ? indexesWhere(tickets, groupTest(stops, selling.poolOnly)) : [],
  };
}

/** By ticket. Bookings are more recent than any tickets sold that were typed, so they take their place. */
export function salesOf(
  { stops, sold: booked }: DepartureInputs,
  tickets: readonly Ticket[],
  { sold: typed = [] }: Terms,
  notes: string[],
): number[] | undefined {
  if (booked || typed.length === 0) return booked;
  const sales = zeros(tickets.length);
  for (const { ticket, sold = 0 } of limitedTickets(stops, tickets, typed, notes)) sales[ticket] = sold;
  return sales;
}

function limitedTickets(
  stops: readonly Stop[],
  tickets: readonly Ticket[],
  entries: readonly (TicketLimit & Partial<SoldTickets>)[],
  notes: string[],
): LimitedTicket[] {
  if (entries.length === 0) return [];
  const [find, byPair] = [stationFinder(stops), indexByPair(stops, tickets)];
  const limited = new Map<number, LimitedTicket>();
  const strays: string[] = [];
  for (const { origin, destination, min, max, pin, closed, sold } of entries) {
    const ticket = byPair.get(pairKey(find(origin) ?? "", find(destination) ?? ""));
    if (ticket === undefined) {
      strays.push(`${quoted(origin)} → ${quoted(destination)}`);
      continue;
    }
    const limit = limited.get(ticket) ?? { ticket };
    if (pin !== undefined && limit.pin !== undefined && pin !== limit.pin) {
      const gap = counted(Math.abs(pin - limit.pin), "seat");
      throw new InputError(
        `${ticketName(stops, tickets[ticket]!)} is pinned at both ${limit.pin} and ${pin}, which differ by ${gap}.`,
      );
    }
    if (pin !== undefined) limit.pin = pin;
    if (max !== undefined) limit.max = Math.min(max, limit.max ?? max);
    if (min) limit.min = Math.max(min, limit.min ?? 0);
    if (sold) limit.sold = Math.max(sold, limit.sold ?? 0);
    if (closed) limit.closed = true;
    limited.set(ticket, limit);
  }
  if (strays.length > 0)
    notes.push(
      `Left out ${counted(strays.length, "limit")} on tickets that this train does not sell: ${listedFew(strays, 5)}.`,
    );
  return [...limited.values()].sort((a, b) => a.ticket - b.ticket);
}
