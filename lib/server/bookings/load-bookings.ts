import { groupBy, zeros } from "@/lib/collections";
import { tallyBookings, type BookingEntry } from "@/lib/demand/bookings/tally-bookings";
import type { StrayTickets } from "@/lib/demand/bookings/word-of-sales";
import type { DatedSales } from "@/lib/demand/history/sales-day";
import { classLabel } from "@/lib/rail/network/train";
import { select, type Store } from "../db/database";
import { entriesIn, loadAccountRows, soldOutIn, type AccountRow, type BookedDates } from "./booking-rows";
import type { Rides } from "./rides";

/** All that has been heard of one departure's sales in one class. */
export interface BookingAccount {
  /** One for each ride and bucket, numbered by `Rides`. */
  entries: BookingEntry[];
  /** By today's station pairs. Its `soldOut` marks those that a plan in force has stopped at any time. */
  tally: DatedSales & { waitlisted: Float64Array; soldOut: Uint8Array };
  /** When they last changed, and the last day on which they were known to be complete. */
  at: Date;
  heardOn: string;
}

/** Tickets that were sold to or from a stop, or in a class, that the train no longer has. They keep their seats. */
export interface Strays {
  tickets: StrayTickets[];
  /** By segment. */
  loads: number[];
}

export interface StoredBookings extends BookingAccount {
  strays: Strays | undefined;
  /** By class name, or null for the class itself. The others are of deleted classes that it has taken over. */
  accounts: Map<string | null, BookingAccount>;
}

/** By date: for these dates, or for all in a period. */
export async function loadBookings(
  store: Store,
  classId: number,
  rides: Rides,
  dates: BookedDates,
): Promise<Map<string, StoredBookings>> {
  const rows = await loadAccountRows(store, classId, rides, dates);
  const streamHeardOn = rows.some(({ eventsHeardOn }) => eventsHeardOn)
    ? await lastEventDay(store, classId)
    : null;

  function accountOf(row: AccountRow): BookingAccount {
    const entries = entriesIn(row, rides);
    return {
      entries,
      tally: { ...tallyOfPairs(row.date, entries, rides), soldOut: soldOutIn(row.closed, rides) },
      at: row.at,
      heardOn: lastWordOn(row, streamHeardOn),
    };
  }

  return new Map(
    [...groupBy(rows, ({ date }) => date)].map(([date, own]) => {
      const accounts = new Map(own.map((row) => [row.formerClass, accountOf(row)]));
      const first = accounts.get(null) ?? accountOf({ ...own.at(-1)!, entries: [], closed: [] });
      return [date, { ...first, accounts, strays: straysIn(date, accounts, rides) }];
    }),
  );
}

/** Without the rides that the train no longer has. */
export function tallyOfPairs(
  date: string,
  entries: readonly BookingEntry[],
  { pairs }: Rides,
): ReturnType<typeof tallyBookings> {
  return tallyBookings(
    date,
    pairs.length,
    entries.filter(({ ticket }) => ticket < pairs.length),
  );
}

export function lastWordOn(
  { heardOn, eventsHeardOn }: Pick<AccountRow, "heardOn" | "eventsHeardOn">,
  streamHeardOn: string | null,
): string {
  return eventsHeardOn && streamHeardOn && streamHeardOn > heardOn ? streamHeardOn : heardOn;
}

/**
 * A system that sends events is silent about a departure that sells nothing, so any word from it counts for them all. But a refund for
 * a train that has left is no sign that sales still arrive.
 */
export async function lastEventDay(store: Store, classId: number): Promise<string | null> {
  const [stream] = await select<{ heardOn: string | null }>(
    store,
    `SELECT max("eventsHeardOn")::text AS "heardOn" FROM "BookingAccount" WHERE "classId" = $1`,
    [classId],
  );
  return stream!.heardOn;
}

function straysIn(date: string, accounts: StoredBookings["accounts"], rides: Rides): Strays | undefined {
  if (rides.former.length === 0 && accounts.size === 1 && accounts.has(null)) return undefined;
  const [tickets, amounts] = [[] as Strays["tickets"], zeros(rides.count)];
  for (const [className, { entries }] of accounts) {
    tallyBookings(date, rides.count, entries).passengers.forEach((sold, ride) => {
      if (sold === 0 || (className === null && !rides.formerRide(ride))) return;
      amounts[ride]! += sold;
      tickets.push({
        name: `${rides.nameOf(ride)}${className === null ? "" : ` in ${classLabel(className)}`}`,
        sold,
      });
    });
  }
  return tickets.length > 0 ? { tickets, loads: rides.loadsOf(amounts) } : undefined;
}
