import { groupBy, zeros } from "@/lib/collections";
import { BookingLedger } from "@/lib/demand/bookings/booking-ledger";
import { tallyBookings } from "@/lib/demand/bookings/tally-bookings";
import type { StrayTickets } from "@/lib/demand/bookings/word-of-sales";
import type { DatedSales } from "@/lib/demand/history/sales-day";
import { classLabel } from "@/lib/rail/network/train";
import { select, type Store } from "../db/database";
import { loadRevisions } from "../network/revisions";
import type { Rides } from "./rides";

/**
 * Origin and destination as stop positions, passengers, waiting list, days ahead, reference, any bucket, and the revision
 * of those positions if it is not the batch's.
 */
export type EntryColumn = [
  number,
  number,
  number,
  number,
  number | null,
  string | null,
  (string | null)?,
  number?,
];

interface BatchRow {
  date: string;
  revisionId: number;
  formerRevisionIds: number[];
  formerClass: string | null;
  isTotals: boolean;
  entries: EntryColumn[];
  closed: number[];
  at: Date;
  heardOn: string;
}

/** All that has been heard of one departure's sales in one class. */
export interface BookingAccount {
  /** Its tickets are numbered by `Rides`. */
  ledger: BookingLedger;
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

export type BookedDates = readonly string[] | { from: string; to?: string };

/** By date: for these dates, or for all in a period. */
export async function loadBookings(
  store: Store,
  classId: number,
  rides: Rides,
  dates: BookedDates,
): Promise<Map<string, StoredBookings>> {
  const rows = await select<BatchRow>(
    store,
    `SELECT date::text, "revisionId", "formerRevisionIds", "formerClass", "isTotals", entries, closed, at, "heardOn"::text FROM "BookingBatch"
     WHERE "classId" = $1 AND ${"from" in dates ? "date BETWEEN $2 AND $3" : "date = ANY($2)"} ORDER BY date, id`,
    [classId, ...("from" in dates ? [dates.from, dates.to ?? "infinity"] : [dates])],
  );
  if (rows.length === 0) return new Map();
  const revisions = await loadRevisions(
    store,
    rows.flatMap(({ revisionId, formerRevisionIds }) => [revisionId, ...formerRevisionIds]),
  );
  const numberers = new Map([...revisions].map(([id, stops]) => [id, rides.numberer(id, stops)]));
  const streamHeardOn = rows.some(({ isTotals }) => !isTotals)
    ? await lastEventDay(store, classId)
    : undefined;
  const pairCount = rides.pairs.length;

  function accountOf(date: string, batches: readonly BatchRow[], last: BatchRow): BookingAccount {
    const ledger = new BookingLedger();
    const soldOut = new Uint8Array(pairCount);
    for (const { revisionId, isTotals, entries, closed } of batches) {
      const rideAt = numberers.get(revisionId)!;
      ledger.add({
        isTotals,
        entries: entries.map(
          ([from, to, passengers, waitlisted, daysAhead, reference, bucket, formerId]) => ({
            ticket: (formerId ? numberers.get(formerId)! : rideAt)(from, to),
            passengers,
            waitlisted,
            daysAhead,
            reference,
            bucket: bucket ?? undefined,
          }),
        ),
      });
      for (let at = 0; at < closed.length; at += 2) {
        const ride = rideAt(closed[at]!, closed[at + 1]!);
        if (ride < pairCount) soldOut[ride] = 1;
      }
    }
    const ofToday =
      rides.former.length > 0 ? ledger.entries.filter(({ ticket }) => ticket < pairCount) : ledger.entries;
    return {
      ledger,
      tally: { ...tallyBookings(date, pairCount, ofToday), soldOut },
      at: last.at,
      heardOn: last.isTotals ? last.heardOn : (streamHeardOn ?? last.heardOn),
    };
  }

  return new Map(
    [...groupBy(rows, ({ date }) => date)].map(([date, batches]) => {
      const accounts = new Map(
        [...groupBy(batches, ({ formerClass }) => formerClass)].map(([name, own]) => [
          name,
          accountOf(date, own, own.at(-1)!),
        ]),
      );
      const own = accounts.get(null) ?? accountOf(date, [], batches.at(-1)!);
      return [date, { ...own, accounts, strays: straysIn(date, accounts, rides) }];
    }),
  );
}

/**
 * A system that sends events is silent about a departure that sells nothing, so any word from it counts for them all. But a refund for
 * a train that has left is no sign that sales still arrive.
 */
async function lastEventDay(store: Store, classId: number): Promise<string | null> {
  const [stream] = await select<{ heardOn: string | null }>(
    store,
    `SELECT max("heardOn")::text AS "heardOn" FROM "BookingBatch" WHERE "classId" = $1 AND NOT "isTotals" AND "heardOn" <= date`,
    [classId],
  );
  return stream!.heardOn;
}

function straysIn(date: string, accounts: StoredBookings["accounts"], rides: Rides): Strays | undefined {
  if (rides.former.length === 0 && accounts.size === 1 && accounts.has(null)) return undefined;
  const [tickets, amounts] = [[] as Strays["tickets"], zeros(rides.count)];
  for (const [className, { ledger }] of accounts) {
    tallyBookings(date, rides.count, ledger.entries).passengers.forEach((sold, ride) => {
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
