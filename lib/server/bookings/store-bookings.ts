import { isDeepStrictEqual } from "node:util";
import { groupBy, unique } from "@/lib/collections";
import {
  BookingLedger,
  datedByArrival,
  type BookingBatch,
  type ReferencedEntry,
} from "@/lib/demand/bookings/booking-ledger";
import { salesByBucket, tallyBookings, type BookingEntry } from "@/lib/demand/bookings/tally-bookings";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { daysBetween, localDate, today } from "@/lib/service-date";
import { copyRows, type CopyValue } from "../db/copy";
import type { Transaction } from "../db/database";
import { Change } from "../import-log/report";
import type { StoredTrain } from "../network/trains";
import { loadBookings, type EntryColumn, type StoredBookings } from "./load-bookings";
import { prunedDates } from "./prune-bookings";
import { stoppedByPlans } from "./stopped-by-plans";

/** Word of one departure's sales, with its tickets in the order of its train's stops. */
export interface BookingNews extends BookingBatch {
  train: StoredTrain;
  classId: number;
  date: string;
  /** Tickets that the word says nothing of, which keep their stored sales. */
  unseen?: Set<number>;
}

/** Word of one train's bookings takes turns. Locking in one order keeps two senders from waiting for each other. */
export async function lockBookings({ sql }: Transaction, trainIds: readonly number[]): Promise<void> {
  await sql.query(`SELECT FROM "Train" WHERE id = ANY($1) ORDER BY id FOR NO KEY UPDATE`, [trainIds]);
}

/** Stores what is new in the word, which held at the time `at`. Each departure may come once. */
export async function storeBookings(
  tx: Transaction,
  news: readonly BookingNews[],
  importId: number | null,
  at = new Date(),
): Promise<Change> {
  const change = new Change("departures with bookings");
  const heardOn = localDate(at);

  for (const [classId, own] of groupBy(news, (item) => item.classId)) {
    const { stops, revisionId } = own[0]!.train;
    const tickets = ticketsOf(stops);
    const known = await loadBookings(
      tx,
      classId,
      stops,
      own.map(({ date }) => date),
    );
    const left = own.map(({ date }) => date).filter((date) => date < today() && !known.has(date));
    const pruned = left.length > 0 ? await prunedDates(tx, classId, left) : new Set();
    const stoppedOn = await stoppedByPlans(
      tx,
      classId,
      stops,
      own.map(({ date }) => date),
    );
    const rows: Record<string, CopyValue>[] = [];
    const [replaced, confirmed]: [string[], string[]] = [[], []];

    for (const item of own) {
      const { date, isTotals } = item;
      const before = known.get(date);
      const entries = isTotals
        ? newTotals(withUnseen(item, before), tickets.length, before, at)
        : item.entries.filter((event) => before?.ledger.isNews(event) ?? true);
      if (!entries || pruned.has(date) || (!isTotals && entries.length === 0)) {
        change.same += 1;
        if (isTotals) confirmed.push(date);
        continue;
      }
      change[before ? "changed" : "added"] += 1;
      if (isTotals && importId === null) replaced.push(date);

      const ledger = before?.ledger ?? new BookingLedger();
      ledger.add({ isTotals, entries });
      const { passengers } = tallyBookings(
        date,
        tickets.length,
        ledger.entries.filter(({ ticket }) => ticket >= 0),
      );
      const stopped = stoppedOn(date, passengers, ledger.entries);
      // Totals take the place of the rows before them, so they carry on what those knew to have been stopped.
      const closed = tickets.filter((_, ticket) =>
        before?.tally.soldOut[ticket] ? isTotals : stopped?.[ticket],
      );
      const column = entries.map(({ ticket, ...entry }): EntryColumn => [
        tickets[ticket]!.from,
        tickets[ticket]!.to,
        entry.passengers,
        entry.waitlisted,
        entry.daysAhead,
        entry.reference,
        ...(entry.bucket ? ([entry.bucket] as const) : ([] as const)),
      ]);
      rows.push({
        classId,
        date,
        importId,
        revisionId,
        isTotals,
        entries: JSON.stringify(column),
        closed: closed.flatMap(({ from, to }) => [from, to]),
        at: at.toISOString(),
        heardOn,
      });
    }

    // A file's totals stay, since undoing a later file goes back to them.
    await tx.sql.query(
      `DELETE FROM "BookingBatch" WHERE "classId" = $1 AND date = ANY($2) AND "isTotals" AND "importId" IS NULL`,
      [classId, replaced],
    );
    await tx.sql.query(
      `UPDATE "BookingBatch" SET "heardOn" = $3, "isSettled" = false WHERE "heardOn" < $3
       AND id IN (SELECT max(id) FROM "BookingBatch" WHERE "classId" = $1 AND date = ANY($2) GROUP BY date)`,
      [classId, confirmed, heardOn],
    );
    await copyRows(tx, "BookingBatch", rows);
  }
  return change;
}

function withUnseen(item: BookingNews, before: StoredBookings | undefined): BookingNews {
  const { unseen, entries } = item;
  if (!unseen || !before) return item;
  const kept = before.ledger.entries.filter(({ ticket }) => unseen.has(ticket));
  return { ...item, entries: [...entries, ...kept.map((entry) => ({ reference: null, ...entry }))] };
}

/** The entries to store for a departure's totals. Undefined if they say nothing new, or are older than what is known. */
function newTotals(
  { date, entries }: BookingNews,
  ticketCount: number,
  before: StoredBookings | undefined,
  at: Date,
): ReferencedEntry[] | undefined {
  const tally = tallyBookings(date, ticketCount, entries);
  const events = entries.filter(({ reference }) => reference !== null);
  if (before) {
    const isSame = isDeepStrictEqual(
      [tally.passengers, tally.waitlisted, salesByBucket(entries)],
      [before.tally.passengers, before.tally.waitlisted, salesByBucket(before.ledger.entries)],
    );
    const bringsDates = Boolean(tally.log?.counts.length) && !before.tally.log;
    if (at < before.at || (isSame && !bringsDates && !events.some((event) => before.ledger.isNews(event))))
      return undefined;
  }
  if (events.length > 0) return [...entries];

  const bucketOf = ({ bucket }: BookingEntry): string | undefined => bucket;
  const [now, earlier] = [
    groupBy(entries, bucketOf),
    groupBy(before?.ledger.entries.filter(({ ticket }) => ticket >= 0) ?? [], bucketOf),
  ];
  // Totals that begin to name buckets, or stop, say nothing of when each was booked.
  const isNamedAlike = now.size === 0 || earlier.size === 0 || now.has(undefined) === earlier.has(undefined);
  return unique([...now.keys(), ...earlier.keys()]).flatMap((bucket) => {
    const [own, was] = [now, earlier].map((groups) =>
      tallyBookings(date, ticketCount, groups.get(bucket) ?? []),
    );
    const last =
      before && isNamedAlike ? { tally: was!, daysAhead: daysBetween(before.heardOn, date) } : undefined;
    return datedByArrival(own!, daysBetween(localDate(at), date), last)
      .filter(({ passengers, waitlisted }) => passengers !== 0 || waitlisted !== 0)
      .map((entry) => ({ ...entry, reference: null, bucket }));
  });
}
