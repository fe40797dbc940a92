import { groupBy, sum } from "@/lib/collections";
import { BookingLedger } from "@/lib/demand/bookings/booking-ledger";
import { tallyBookings } from "@/lib/demand/bookings/tally-bookings";
import type { DatedSales } from "@/lib/demand/history/sales-day";
import type { Stop } from "@/lib/rail/network/line";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { today } from "@/lib/service-date";
import { select, type Store } from "../db/database";
import { loadRevisions, ticketCarrier } from "../network/revisions";

/** Origin and destination as stop positions, passengers, waiting list, days ahead, reference and any bucket. */
export type EntryColumn = [number, number, number, number, number | null, string | null, string?];

interface BatchRow {
  date: string;
  importId: number | null;
  revisionId: number;
  isTotals: boolean;
  entries: EntryColumn[];
  closed: number[];
  at: Date;
  heardOn: string;
}

/** All that has been heard of one departure's sales. */
export interface StoredBookings {
  ledger: BookingLedger;
  /** Its `soldOut` marks the tickets that a plan in force has stopped at any time. */
  tally: DatedSales & { waitlisted: Float64Array; soldOut: Uint8Array };
  /** When they last changed, and the last day on which they were known to be complete. */
  at: Date;
  heardOn: string;
  /** Tickets sold between stops that the train no longer has. */
  strays: number;
}

/** By date, in the ticket order of today's stops: for these dates, or for all from one on. */
export async function loadBookings(
  store: Store,
  classId: number,
  stops: readonly Stop[],
  dates: readonly string[] | { from: string },
): Promise<Map<string, StoredBookings>> {
  const rows = await select<BatchRow>(
    store,
    `SELECT date::text, "importId", "revisionId", "isTotals", entries, closed, at, "heardOn"::text FROM "BookingBatch"
     WHERE "classId" = $1 AND ${"from" in dates ? "date >= $2" : "date = ANY($2)"} ORDER BY date, id`,
    [classId, "from" in dates ? dates.from : dates],
  );
  if (rows.length === 0) return new Map();
  const revisions = await loadRevisions(
    store,
    rows.map(({ revisionId }) => revisionId),
  );
  const carriers = new Map([...revisions].map(([id, oldStops]) => [id, ticketCarrier(oldStops, stops)]));
  const ticketCount = ticketsOf(stops).length;

  // A system that sends events is silent about a departure that sells nothing, so any word from it counts for them all.
  const [stream] = await select<{ heardOn: string | null }>(
    store,
    `SELECT max("heardOn")::text AS "heardOn" FROM "BookingBatch" WHERE "classId" = $1 AND NOT "isTotals"`,
    [classId],
  );

  function bookingsOf(date: string, batches: BatchRow[]): StoredBookings {
    const ledger = new BookingLedger();
    const soldOut = new Uint8Array(ticketCount);
    for (const { revisionId, isTotals, entries, closed } of batches) {
      const ticketAt = carriers.get(revisionId)!;
      ledger.add({
        isTotals,
        entries: entries.map(([from, to, passengers, waitlisted, daysAhead, reference, bucket]) => ({
          ticket: ticketAt(from, to),
          passengers,
          waitlisted,
          daysAhead,
          reference,
          bucket,
        })),
      });
      for (let at = 0; at < closed.length; at += 2)
        if (ticketAt(closed[at]!, closed[at + 1]!) >= 0) soldOut[ticketAt(closed[at]!, closed[at + 1]!)] = 1;
    }
    const { entries } = ledger;
    const last = batches.at(-1)!;
    return {
      ledger,
      tally: {
        ...tallyBookings(
          date,
          ticketCount,
          entries.filter(({ ticket }) => ticket >= 0),
        ),
        soldOut,
      },
      at: last.at,
      heardOn: last.isTotals ? last.heardOn : stream!.heardOn!,
      strays: sum(entries.map(({ ticket, passengers }) => (ticket < 0 ? passengers : 0))),
    };
  }
  return new Map(
    [...groupBy(rows, ({ date }) => date)].map(([date, batches]) => [date, bookingsOf(date, batches)]),
  );
}

export async function datesOnSale(store: Store, classId: number): Promise<Set<string>> {
  const rows = await select<{ date: string }>(
    store,
    `SELECT DISTINCT date::text FROM "BookingBatch" WHERE "classId" = $1 AND date >= $2`,
    [classId, today()],
  );
  return new Set(rows.map(({ date }) => date));
}
