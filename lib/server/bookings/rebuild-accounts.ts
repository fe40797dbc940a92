import { unique } from "@/lib/collections";
import { netEntries } from "@/lib/demand/bookings/booking-ledger";
import { lockTrains, select, store, transaction, type Transaction } from "../db/database";
import { loadTrains, type StoredTrain } from "../network/trains";
import { closingsIn, entryColumns, loadAccountRows, loadDatedEntries } from "./booking-rows";
import { Rides } from "./rides";
import { touchStream } from "./store-bookings";

/** An SQL query for the accounts that the import $1 has totals or events in. */
const ACCOUNTS_OF_IMPORT = `SELECT "accountId" FROM "BookingTotals" WHERE "importId" = $1 UNION SELECT "accountId" FROM "BookingEvent" WHERE "importId" = $1`;

/** Takes an import's bookings away, and adds up what is left. */
export async function forgetBookings(tx: Transaction, importId: number): Promise<void> {
  const accounts = await select<{ id: number; classId: number; trainId: number }>(
    tx,
    `SELECT a.id, "classId", "trainId" FROM "BookingAccount" a JOIN "TrainClass" c ON c.id = "classId" WHERE a.id IN (${ACCOUNTS_OF_IMPORT})`,
    [importId],
  );
  if (accounts.length === 0) return;
  const trainIds = unique(accounts.map(({ trainId }) => trainId));
  await lockTrains(tx, trainIds);
  for (const table of ["BookingTotals", "BookingEvent"])
    await tx.sql.query(`DELETE FROM "${table}" WHERE "importId" = $1`, [importId]);
  await touchStream(tx, unique(accounts.map(({ classId }) => classId)));
  await addUpAgain(
    tx,
    trainIds,
    accounts.map(({ id }) => id),
    importId,
  );
}

/** For accounts of these trains that may have lost totals or events. One that has none left goes. */
export async function addUpAgain(
  tx: Transaction,
  trainIds: readonly number[],
  ids: readonly number[],
  undoneImportId?: number,
): Promise<void> {
  await tx.sql.query(
    `WITH left_over AS (
       SELECT account, max(word.at) AS at, max(word."heardOn") AS "heardOn", max(word."heardOn") FILTER (WHERE "isEvent" AND word."heardOn" <= date) AS "eventsHeardOn"
       FROM unnest($1::int[]) account JOIN "BookingAccount" a ON a.id = account, LATERAL (
         SELECT at, "heardOn", false AS "isEvent" FROM "BookingTotals" WHERE "accountId" = account
         UNION ALL SELECT at, "heardOn", true FROM "BookingEvent" WHERE "accountId" = account) word GROUP BY 1),
     emptied AS (DELETE FROM "BookingAccount" WHERE id = ANY($1) AND id NOT IN (SELECT account FROM left_over))
     UPDATE "BookingAccount" SET (at, "heardOn", "eventsHeardOn", "isStale") = (l.at, l."heardOn", l."eventsHeardOn", true) FROM left_over l WHERE id = account`,
    [ids],
  );
  for (const train of await loadTrains(tx, trainIds)) await rebuildAccounts(tx, train, undoneImportId);
}

/** Adds up the accounts that a migration has left stale, a train at a time. */
export async function rebuildStaleAccounts(): Promise<void> {
  const due = await select<{ trainId: number }>(
    store(),
    `SELECT DISTINCT "trainId" FROM "BookingAccount" JOIN "TrainClass" c ON c.id = "classId" WHERE "isStale"`,
  );
  for (const { trainId } of due)
    await transaction(async (tx) => {
      await lockTrains(tx, [trainId]);
      for (const train of await loadTrains(tx, [trainId])) await rebuildAccounts(tx, train);
    });
}

async function rebuildAccounts(
  tx: Transaction,
  { classes, stops, revisionId }: StoredTrain,
  undoneImportId?: number,
): Promise<void> {
  for (const { id: classId } of classes) {
    const stale = await select<{ date: string }>(
      tx,
      `SELECT date::text FROM "BookingAccount" WHERE "classId" = $1 AND "isStale"`,
      [classId],
    );
    if (stale.length === 0) continue;
    const rides = new Rides(stops);
    const accounts = await loadAccountRows(
      tx,
      classId,
      rides,
      stale.map(({ date }) => date),
    );
    const dated = await loadDatedEntries(
      tx,
      accounts.map(({ id }) => id),
      rides,
    );
    const rows = accounts.map((account) => ({
      id: account.id,
      formerRevisionIds: unique([revisionId, account.revisionId, ...account.formerRevisionIds]).slice(1),
      entries: entryColumns(netEntries(dated.get(account.id)!), rides),
      closed: closingsIn(account.closed)
        .filter(([, , importId]) => importId !== undoneImportId)
        .flat(),
    }));
    await tx.sql.query(
      `UPDATE "BookingAccount" a SET ("revisionId", "formerRevisionIds", entries, closed, "isStale") = ($2, given."formerRevisionIds", given.entries, given.closed, false)
       FROM json_populate_recordset(NULL::"BookingAccount", $1) given WHERE a.id = given.id`,
      [JSON.stringify(rows), revisionId],
    );
  }
}
