// Between the stored form of bookings, which names stops by their positions in a revision, and entries that `Rides` has numbered.

import { groupBy } from "@/lib/collections";
import { eventsAfter, type BookingEvent } from "@/lib/demand/bookings/booking-ledger";
import type { BookingEntry } from "@/lib/demand/bookings/tally-bookings";
import { select, type Store } from "../db/database";
import { loadRevisions } from "../network/revisions";
import type { Rides } from "./rides";

/** Origin and destination, passengers, waiting list, days ahead, an unused place, any bucket, and the revision if it is not the row's. */
type EntryColumn = [number, number, number, number, number | null, null, (string | null)?, number?];

export interface EntryRow {
  revisionId: number;
  entries: EntryColumn[];
}

export interface AccountRow extends EntryRow {
  id: number;
  date: string;
  formerClass: string | null;
  formerRevisionIds: number[];
  closed: number[];
  at: Date;
  heardOn: string;
  eventsHeardOn: string | null;
}

export type BookedDates = readonly string[] | { from: string; to?: string };

/** For these dates, or for all in a period. `rides` learns the stops that they name. */
export async function loadAccountRows(
  store: Store,
  classId: number,
  rides: Rides,
  dates: BookedDates,
): Promise<AccountRow[]> {
  const rows = await select<AccountRow>(
    store,
    `SELECT id, date::text, "formerClass", "revisionId", "formerRevisionIds", entries, closed, at, "heardOn"::text, "eventsHeardOn"::text
     FROM "BookingAccount" WHERE "classId" = $1 AND ${"from" in dates ? "date BETWEEN $2 AND $3" : "date = ANY($2)"} ORDER BY date, id`,
    [classId, ...("from" in dates ? [dates.from, dates.to ?? "infinity"] : [dates])],
  );
  const unknown = rows
    .flatMap(({ revisionId, formerRevisionIds }) => [revisionId, ...formerRevisionIds])
    .filter((id) => !rides.knows(id));
  if (unknown.length > 0)
    for (const [id, stops] of await loadRevisions(store, unknown)) rides.learn(id, stops);
  return rows;
}

export function entriesIn({ revisionId, entries }: EntryRow, rides: Rides): BookingEntry[] {
  return entries.map(([from, to, passengers, waitlisted, daysAhead, , bucket, formerId]) => ({
    ticket: rides.numberOf(formerId ?? revisionId, from, to),
    passengers,
    waitlisted,
    daysAhead,
    bucket: bucket ?? undefined,
  }));
}

/** For a row whose revision is today's. */
export function entryColumns(entries: readonly BookingEntry[], rides: Rides): EntryColumn[] {
  return entries.map(({ ticket, passengers, waitlisted, daysAhead, bucket }) => {
    const former = rides.formerRide(ticket);
    const { from, to } = former ?? rides.pairs[ticket]!;
    const always = [from, to, passengers, waitlisted, daysAhead, null] as const;
    return former
      ? [...always, bucket ?? null, former.revisionId]
      : bucket
        ? [...always, bucket]
        : [...always];
  });
}

/** Each closing is two stop positions, the import that brought it about or 0, and the revision. */
export const CLOSING_LENGTH = 4;

export function closingsIn(closed: readonly number[]): number[][] {
  return Array.from({ length: closed.length / CLOSING_LENGTH }, (_, place) =>
    closed.slice(CLOSING_LENGTH * place, CLOSING_LENGTH * (place + 1)),
  );
}

/** By today's station pairs: 1 for those that a plan in force has stopped at any time. */
export function soldOutIn(closed: readonly number[], rides: Rides): Uint8Array {
  const soldOut = new Uint8Array(rides.pairs.length);
  for (const [from, to, , revisionId] of closingsIn(closed)) {
    const ride = rides.numberOf(revisionId!, from!, to!);
    if (ride < soldOut.length) soldOut[ride] = 1;
  }
  return soldOut;
}

export interface StoredTotals {
  id: string;
  importId: number | null;
  countedAt: number;
  entries: BookingEntry[];
}

export interface StoredEvent extends BookingEvent {
  importId: number | null;
}

const MILLISECONDS = `(extract(epoch FROM at) * 1000)::float8`;

/** By account: the totals that hold, and the time of the latest thing that is known. Without `withEntries`, the totals have none. */
export async function loadLatest(
  store: Store,
  accountIds: readonly number[],
  rides: Rides,
  withEntries: boolean,
): Promise<Map<number, { totals: StoredTotals | undefined; latest: number }>> {
  if (accountIds.length === 0) return new Map();
  const rows = await select<Omit<StoredTotals, "entries"> & EntryRow & { accountId: number; latest: number }>(
    store,
    `SELECT account AS "accountId", t.*, greatest("countedAt", (SELECT ${MILLISECONDS} FROM "BookingEvent" WHERE "accountId" = account ORDER BY at DESC LIMIT 1), 0) AS latest
     FROM unnest($1::int[]) account LEFT JOIN LATERAL (
       SELECT id, "importId", "revisionId", ${withEntries ? "entries" : "'[]'::json AS entries"}, ${MILLISECONDS} AS "countedAt"
       FROM "BookingTotals" WHERE "accountId" = account ORDER BY at DESC, id DESC LIMIT 1) t ON true`,
    [accountIds],
  );
  return new Map(
    rows.map(({ accountId, latest, ...row }) => [
      accountId,
      { latest, totals: row.id ? { ...row, entries: entriesIn(row, rides) } : undefined },
    ]),
  );
}

/** The events to load of one account: those of some references, and of any reference that has one after a time. */
export interface WantedEvents {
  accountId: number;
  references: readonly string[];
  after?: number;
}

interface EventRow extends Omit<StoredEvent, "ticket" | "bucket" | "mark"> {
  accountId: number;
  revisionId: number;
  origin: number;
  destination: number;
  bucket: string | null;
  mark: string | null;
}

/** By account, in the order of their arrival. Each is found by an index, so the cost does not grow with what a departure has sold. */
export async function loadEvents(
  store: Store,
  wanted: readonly WantedEvents[],
  rides: Rides,
): Promise<Map<number, StoredEvent[]>> {
  if (wanted.length === 0) return new Map();
  const timed = wanted.filter(({ after }) => after !== undefined);
  const rows = await select<EventRow>(
    store,
    `SELECT e.* FROM (
       SELECT * FROM unnest($1::int[], $2::text[]) named (account, name)
       UNION SELECT account, reference FROM unnest($3::int[], $4::timestamptz[]) timed (account, after),
         LATERAL (SELECT reference FROM "BookingEvent" WHERE "accountId" = account AND at > after OFFSET 0) later) wanted,
     LATERAL (SELECT id, "accountId", "importId", "revisionId", origin, destination, reference, mark, bucket, passengers, waitlisted, "daysAhead",
       ${MILLISECONDS} AS time FROM "BookingEvent" WHERE "accountId" = account AND reference = name COLLATE "C" OFFSET 0) e ORDER BY id`,
    [
      wanted.flatMap(({ accountId, references }) => references.map(() => accountId)),
      wanted.flatMap(({ references }) => references),
      timed.map(({ accountId }) => accountId),
      timed.map(({ after }) => (after === -Infinity ? "-infinity" : new Date(after!).toISOString())),
    ],
  );
  const eventOf = ({ revisionId, origin, destination, bucket, mark, ...row }: EventRow): StoredEvent => ({
    ...row,
    ticket: rides.numberOf(revisionId, origin, destination),
    bucket: bucket ?? undefined,
    mark: mark ?? undefined,
  });
  return new Map([...groupBy(rows, ({ accountId }) => accountId)].map(([id, own]) => [id, own.map(eventOf)]));
}

/** By account: its latest totals and the events since, with their days of booking. */
export async function loadDatedEntries(
  store: Store,
  accountIds: readonly number[],
  rides: Rides,
): Promise<Map<number, BookingEntry[]>> {
  const latest = await loadLatest(store, accountIds, rides, true);
  const wanted = [...latest].map(([accountId, { totals }]) => ({
    accountId,
    references: [],
    after: totals?.countedAt ?? -Infinity,
  }));
  const events = await loadEvents(store, wanted, rides);
  return new Map(
    [...latest].map(([id, { totals }]) => [
      id,
      [...(totals?.entries ?? []), ...eventsAfter(events.get(id) ?? [], totals?.countedAt)],
    ]),
  );
}
