import type { Ticket } from "@/lib/rail/network/line";
import type { TicketCarrier } from "../network/revisions";

// How a day's row lists the station pairs that it has no figure for: an origin and a destination for each in turn.

export function unknownColumn(unknown: readonly number[], tickets: readonly Ticket[]): number[] {
  return unknown.flatMap((ticket) => [tickets[ticket]!.from, tickets[ticket]!.to]);
}

/** Those of them that the train sells today. */
export function ticketsListed(column: ArrayLike<number>, ticketAt: TicketCarrier): number[] {
  const tickets = [];
  for (let at = 0; at < column.length; at += 2) tickets.push(ticketAt(column[at]!, column[at + 1]!));
  return tickets.filter((ticket) => ticket >= 0);
}
