import type { BookingLog } from "@/lib/demand/history/sales-day";
import type { Ticket } from "@/lib/rail/network/line";
import type { TicketCarrier } from "../network/revisions";

// How a day's booking log is kept in its row: origin, destination, days ahead and passengers, for each entry in turn.
const WIDTH = 4;

export function logColumn(log: BookingLog | undefined, tickets: readonly Ticket[]): number[] {
  return (
    log?.tickets.flatMap((ticket, entry) => [
      tickets[ticket]!.from,
      tickets[ticket]!.to,
      log.daysAhead[entry]!,
      log.counts[entry]!,
    ]) ?? []
  );
}

export function logIn(column: ArrayLike<number>, ticketAt: TicketCarrier): BookingLog | undefined {
  if (column.length === 0) return undefined;
  const log: BookingLog = { tickets: [], daysAhead: [], counts: [] };
  for (let at = 0; at < column.length; at += WIDTH) {
    const ticket = ticketAt(column[at]!, column[at + 1]!);
    if (ticket < 0) continue;
    log.tickets.push(ticket);
    log.daysAhead.push(column[at + 2]!);
    log.counts.push(column[at + 3]!);
  }
  return log;
}
