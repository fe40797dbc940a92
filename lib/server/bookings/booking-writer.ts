import { dateIn } from "@/lib/clock";
import { unique } from "@/lib/collections";
import type { BookingEntry } from "@/lib/demand/bookings/tally-bookings";
import { memoize } from "@/lib/files/records/memoize";
import { copyRows } from "../db/copy";
import { select, type Transaction } from "../db/database";
import type { Applied } from "./apply-news";
import { entryColumns, type AccountRow } from "./booking-rows";
import type { Rides } from "./rides";

interface Source {
  classId: number;
  formerClass: string | null;
  /** That of today's stops. */
  revisionId: number;
  rides: Rides;
  importId: number | null;
}

type Account = Pick<AccountRow, "date" | "closed" | "at" | "heardOn" | "eventsHeardOn"> & {
  entries: BookingEntry[];
};

/** Gathers the changes to one class's accounts, and writes them in a few statements however many there are. */
export class BookingWriter {
  private readonly changes: {
    before: AccountRow | undefined;
    account: Account;
    applied: Applied;
    importIds: (number | null)[];
  }[] = [];

  constructor(
    private readonly tx: Transaction,
    private readonly source: Source,
  ) {}

  /** With `confirmed`, the totals also take the place of those from that import, or with null of those from a reservation system. */
  add(before: AccountRow | undefined, account: Account, applied: Applied, confirmed?: number | null): void {
    this.changes.push({
      before,
      account,
      applied,
      importIds: confirmed === undefined ? [this.source.importId] : unique([confirmed, this.source.importId]),
    });
  }

  async write(): Promise<void> {
    const { tx, source, changes } = this;
    const { rides, revisionId } = source;
    const ids = await this.writeAccounts();
    const totals = changes.flatMap(({ account, applied: { totals: own }, importIds }) =>
      own
        ? importIds.map((importId) => ({
            accountId: ids.get(account.date)!,
            importId,
            revisionId,
            entries: JSON.stringify(entryColumns(own.entries, rides)),
            at: new Date(own.countedAt).toISOString(),
            heardOn: dateIn(tx.clock.timeZone, new Date(Math.min(own.countedAt, tx.clock.now.getTime()))),
          }))
        : [],
    );
    // An earlier file's totals stay, since undoing a later one goes back to them.
    if (totals.length > 0)
      await tx.sql.query(
        `DELETE FROM "BookingTotals" USING unnest($1::int[], $2::int[]) replaced (account, source)
         WHERE "accountId" = account AND "importId" IS NOT DISTINCT FROM source`,
        [totals.map(({ accountId }) => accountId), totals.map(({ importId }) => importId)],
      );
    await copyRows(tx, "BookingTotals", totals);
    const timeText = memoize((time) => new Date(Number(time)).toISOString());
    await copyRows(
      tx,
      "BookingEvent",
      changes.flatMap(({ account, applied }) =>
        applied.events.map(
          ({ ticket, reference, mark = null, bucket = null, passengers, waitlisted, daysAhead, time }) => {
            const former = rides.formerRide(ticket);
            const { from, to } = former ?? rides.pairs[ticket]!;
            return {
              accountId: ids.get(account.date)!,
              importId: source.importId,
              revisionId: former?.revisionId ?? revisionId,
              origin: from,
              destination: to,
              reference,
              mark,
              bucket,
              passengers,
              waitlisted,
              daysAhead,
              at: timeText(String(time)),
              heardOn: tx.clock.today,
            };
          },
        ),
      ),
    );
  }

  /** Gives their ids by date. One that would stay as it is is left alone, since writing it makes its train's plans look outdated. */
  private async writeAccounts(): Promise<Map<string, number>> {
    const { classId, formerClass, revisionId, rides } = this.source;
    const ids = new Map(
      this.changes.flatMap(({ before }) => (before ? [[before.date, before.id] as const] : [])),
    );
    const rows = this.changes.flatMap(({ before, account, applied }) => {
      const had = before ? [before.revisionId, ...before.formerRevisionIds] : [];
      const named = [...applied.events, ...(applied.totals?.entries ?? []), ...account.entries].flatMap(
        ({ ticket }) => rides.formerRide(ticket)?.revisionId ?? [],
      );
      const used = unique([revisionId, ...had, ...named]);
      if (before && !applied.isChange && account.heardOn === before.heardOn && used.length === had.length)
        return [];
      return {
        ...account,
        id: before?.id,
        classId,
        formerClass,
        revisionId,
        formerRevisionIds: used.slice(1),
        entries: entryColumns(account.entries, rides),
      };
    });
    for (const [date, id] of await upsertAccounts(this.tx, rows)) ids.set(date, id);
    return ids;
  }
}

const CHANGING = `"revisionId", "formerRevisionIds", entries, closed, at, "heardOn", "eventsHeardOn"`;

async function upsertAccounts(
  tx: Transaction,
  rows: readonly (Omit<AccountRow, "id"> & { id?: number; classId: number })[],
): Promise<[string, number][]> {
  const given = `json_populate_recordset(NULL::"BookingAccount", $1) given`;
  const [old, fresh] = [rows.filter(({ id }) => id), rows.filter(({ id }) => !id)];
  if (old.length > 0)
    await tx.sql.query(
      `UPDATE "BookingAccount" a SET (${CHANGING}, "isSettled") = (${CHANGING.replace(/("?\w+"?)/g, "given.$1")}, false) FROM ${given}
       WHERE a.id = given.id AND a.id = ANY($2)`,
      [JSON.stringify(old), old.map(({ id }) => id)],
    );
  if (fresh.length === 0) return [];
  const added = await select<{ id: number; date: string }>(
    tx,
    `INSERT INTO "BookingAccount" ("classId", date, "formerClass", ${CHANGING})
     SELECT "classId", date, "formerClass", ${CHANGING} FROM ${given} RETURNING id, date::text`,
    [JSON.stringify(fresh)],
  );
  return added.map(({ date, id }) => [date, id]);
}
