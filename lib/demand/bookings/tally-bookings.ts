import { entryOf, groupBy, sum } from "@/lib/collections";
import { daysBetween } from "@/lib/service-date";
import { newFloats } from "@/lib/typed-arrays";
import type { BookingLog, DatedSales, SalesDay } from "../history/sales-day";
import { MAX_DAYS_BEFORE } from "./booking-curve";

/** A sale, a cancellation with a negative count, or a ticket's total so far. */
export interface BookingEntry {
  ticket: number;
  passengers: number;
  waitlisted: number;
  /** How many days before the departure it was made, if that is known. */
  daysAhead: number | null;
  /** By name. `ticket` is that of the pair. */
  bucket?: string;
}

/**
 * A departure's entries added up, in the form of a day of history, which they become when it has left. It has a log only if
 * every entry has its day. A cancellation may arrive before its sale, so no total is less than 0.
 */
export function tallyBookings(
  date: string,
  ticketCount: number,
  entries: Iterable<BookingEntry>,
): DatedSales & { waitlisted: Float64Array } {
  const [passengers, waitlisted] = [newFloats(ticketCount), newFloats(ticketCount)];
  const bookedAhead: number[] = [];
  const log: BookingLog = { tickets: [], daysAhead: [], counts: [] };
  const places = new Map<number, number>();
  let isLogged = true;
  for (const { ticket, passengers: count, waitlisted: waiting, daysAhead } of entries) {
    passengers[ticket]! += count;
    waitlisted[ticket]! += waiting;
    if (count === 0) continue;
    isLogged &&= daysAhead !== null;
    if (daysAhead === null) continue;
    while (bookedAhead.length <= daysAhead) bookedAhead.push(0);
    bookedAhead[daysAhead]! += count;
    const place = entryOf(places, 2 * (daysAhead * ticketCount + ticket) + Number(count < 0), () => {
      log.tickets.push(ticket);
      log.daysAhead.push(daysAhead);
      return log.counts.push(0) - 1;
    });
    log.counts[place]! += count;
  }
  return {
    date,
    passengers: atLeastNone(passengers),
    waitlisted: atLeastNone(waitlisted),
    ...(isLogged && { bookedAhead, log }),
  };
}

function atLeastNone(values: Float64Array): Float64Array {
  for (let ticket = 0; ticket < values.length; ticket++) if (values[ticket]! < 0) values[ticket] = 0;
  return values;
}

/** The entries that add up to a tally again. */
export function bookingEntriesOf({ passengers, waitlisted, log }: SalesDay): BookingEntry[] {
  const totals = Array.from(passengers, (count, ticket) => ({
    ticket,
    passengers: log ? 0 : count || 0,
    waitlisted: waitlisted?.[ticket] ?? 0,
    daysAhead: null,
  }));
  const dated = log?.tickets.map((ticket, entry) => ({
    ticket,
    passengers: log.counts[entry]!,
    waitlisted: 0,
    daysAhead: log.daysAhead[entry]!,
  }));
  return [...totals, ...(dated ?? [])];
}

/** Only what was known when the day `asOf` began. An entry with no day of its own counts. */
export function bookedBefore(asOf: string, date: string, entries: readonly BookingEntry[]): BookingEntry[] {
  const daysBefore = daysBetween(asOf, date);
  return entries.filter(
    ({ daysAhead }) => daysAhead === null || daysAhead > daysBefore || daysAhead === MAX_DAYS_BEFORE,
  );
}

/** Without the lists that say nothing, so that the day is judged as any other with no waiting list. */
export function asHistory({ waitlisted, ...day }: DatedSales): DatedSales {
  return waitlisted?.some(Boolean) ? { ...day, waitlisted } : day;
}

/** The net sales that name a bucket, by ticket and then by its name. */
export function salesByBucket(entries: readonly BookingEntry[]): Map<number, Record<string, number>> {
  const named = groupBy(
    entries.filter(({ bucket }) => bucket !== undefined),
    ({ ticket }) => ticket,
  );
  return new Map(
    [...named].flatMap(([ticket, own]) => {
      const totals = [...groupBy(own, ({ bucket }) => bucket!)]
        .map(([name, ofBucket]) => [name, sum(ofBucket.map(({ passengers }) => passengers))] as const)
        .filter(([, sold]) => sold > 0);
      return totals.length > 0 ? [[ticket, Object.fromEntries(totals)] as const] : [];
    }),
  );
}
