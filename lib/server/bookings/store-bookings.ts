import { dateIn } from "@/lib/clock";
import { groupBy, unique } from "@/lib/collections";
import { BookingLedger, type ReferencedEntry } from "@/lib/demand/bookings/booking-ledger";
import { tallyBookings } from "@/lib/demand/bookings/tally-bookings";
import { copyRows, type CopyValue } from "../db/copy";
import type { Transaction } from "../db/database";
import { Change } from "../import-log/report";
import type { StoredTrain } from "../network/trains";
import type { BookedClass, BookedTicket } from "./find-tickets";
import { loadBookings, type BookingAccount, type EntryColumn } from "./load-bookings";
import { newTotals } from "./new-totals";
import { prunedDates } from "./prune-bookings";
import { Rides } from "./rides";
import { stoppedByPlans } from "./stopped-by-plans";

/** Word of one departure's sales, with its tickets in the order of its train's stops. */
export interface BookingNews extends BookedClass {
  isTotals: boolean;
  entries: (ReferencedEntry & BookedTicket)[];
  train: StoredTrain;
  date: string;
  /** Tickets that the word says nothing of, which keep their stored sales. */
  unseen?: Set<number>;
}

/** Stores what is new in the word, which held at the time `at`. Each departure may come once. The caller holds `lockTrains`. */
export async function storeBookings(
  tx: Transaction,
  news: readonly BookingNews[],
  importId: number | null,
  at = new Date(),
): Promise<Change> {
  const change = new Change("departures with bookings");
  const heardOn = dateIn(tx.clock.timeZone, at);
  for (const own of groupBy(news, ({ classId, formerClass }) =>
    JSON.stringify([classId, formerClass]),
  ).values()) {
    const { train, classId, formerClass } = own[0]!;
    const rides = new Rides(train.stops);
    const dates = own.map(({ date }) => date);
    const known = await loadBookings(tx, classId, rides, dates);
    const left = dates.filter((date) => date < tx.clock.today && !known.has(date));
    const pruned = left.length > 0 ? await prunedDates(tx, classId, left) : new Set();
    const stoppedOn = await stoppedByPlans(tx, classId, train.stops, dates);
    const rows: Record<string, CopyValue>[] = [];
    const [replaced, confirmed]: [string[], string[]] = [[], []];
    for (const given of own) {
      const item = withRidesNumbered(given, rides);
      const { date, isTotals } = item;
      const before = known.get(date)?.accounts.get(formerClass);
      const entries = isTotals
        ? newTotals(withUnseen(item, before), rides.count, before, { at, heardOn })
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
      const sales = tallyBookings(date, rides.count, ledger.entries).passengers.subarray(
        0,
        rides.pairs.length,
      );
      const stopped = stoppedOn(date, sales, ledger.entries);
      // Totals take the place of the rows before them, so they carry on what those knew to have been stopped.
      const closed = rides.pairs.filter((_, ticket) =>
        before?.tally.soldOut[ticket] ? isTotals : stopped?.[ticket],
      );
      rows.push({
        classId,
        formerClass,
        date,
        importId,
        revisionId: train.revisionId,
        formerRevisionIds: unique(
          entries.flatMap(({ ticket }) => rides.formerRide(ticket)?.revisionId ?? []),
        ),
        isTotals,
        entries: JSON.stringify(entries.map((entry) => columnOf(entry, rides))),
        closed: closed.flatMap(({ from, to }) => [from, to]),
        at: at.toISOString(),
        heardOn,
      });
    }
    const OF_DATES = `"classId" = $1 AND "formerClass" IS NOT DISTINCT FROM $2 AND date = ANY($3)`;
    // A file's totals stay, since undoing a later file goes back to them.
    if (replaced.length > 0)
      await tx.sql.query(
        `DELETE FROM "BookingBatch" WHERE ${OF_DATES} AND "isTotals" AND "importId" IS NULL`,
        [classId, formerClass, replaced],
      );
    if (confirmed.length > 0)
      await tx.sql.query(
        `UPDATE "BookingBatch" SET "heardOn" = $4, "isSettled" = false WHERE "heardOn" < $4
         AND id IN (SELECT max(id) FROM "BookingBatch" WHERE ${OF_DATES} GROUP BY date)`,
        [classId, formerClass, confirmed, heardOn],
      );
    await copyRows(tx, "BookingBatch", rows);
  }
  return change;
}

function withRidesNumbered(item: BookingNews, rides: Rides): BookingNews {
  const entries = item.entries.map(({ formerRide: ride, ...entry }) =>
    ride ? { ...entry, ticket: rides.numberer(ride.revisionId, ride.stops)(ride.from, ride.to) } : entry,
  );
  return { ...item, entries };
}

function columnOf(
  { ticket, passengers, waitlisted, daysAhead, reference, bucket }: ReferencedEntry,
  rides: Rides,
): EntryColumn {
  const former = rides.formerRide(ticket);
  const { from, to } = former ?? rides.pairs[ticket]!;
  const always = [from, to, passengers, waitlisted, daysAhead, reference] as const;
  return former ? [...always, bucket ?? null, former.revisionId] : bucket ? [...always, bucket] : [...always];
}

function withUnseen(item: BookingNews, before: BookingAccount | undefined): BookingNews {
  const { unseen, entries } = item;
  if (!unseen || !before) return item;
  const kept = before.ledger.entries.filter(({ ticket }) => unseen.has(ticket));
  return { ...item, entries: [...entries, ...kept.map((entry) => ({ reference: null, ...entry }))] };
}
