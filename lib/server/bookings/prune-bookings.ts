import { select, type Store, type Transaction } from "../db/database";

/** The day before which bookings may have been pruned. */
const KEY = "bookingsPrunedBefore";

const HISTORY = `"Demand" d JOIN "Import" i ON i.id = d."importId" WHERE d."classId" = b."classId" AND d.date = b.date`;

/** Departures that left before the day $2, were last heard of before the moment $1, and whose sales are now history. */
export const SPENT_BOOKINGS = `SELECT "classId", date FROM "BookingAccount" b WHERE date < $2 GROUP BY "classId", date
  HAVING bool_and("isSettled") AND max(at) < $1 AND max("heardOn") <= $2
    AND EXISTS (SELECT FROM ${HISTORY} AND (i.kind = 'bookings' OR i."madeOn" >= d.date))`;

/** Gives the number of departures. The caller holds `lockTrains` on the train. */
export async function pruneBookings(
  tx: Transaction,
  trainId: number,
  moment: Date,
  day: string,
): Promise<number> {
  await tx.sql.query(
    `INSERT INTO "Setting" AS s VALUES ($1, to_jsonb($2::text)) ON CONFLICT (key) DO UPDATE SET value = greatest(s.value, excluded.value)`,
    [KEY, day],
  );
  const gone = await select(
    tx,
    `WITH spent AS (SELECT * FROM (${SPENT_BOOKINGS}) s WHERE "classId" = ANY($3)),
       deleted AS (DELETE FROM "BookingAccount" b USING spent s WHERE (b."classId", b.date) = (s."classId", s.date))
     SELECT FROM spent`,
    [moment, day, (await tx.db.trainClass.findMany({ where: { trainId } })).map(({ id }) => id)],
  );
  return gone.length;
}

/** Of these dates, those whose bookings were pruned. A late event would pass for all of their sales, and replace their history. */
export async function prunedDates(
  store: Store,
  classId: number,
  dates: readonly string[],
): Promise<Set<string>> {
  const rows = await select<{ date: string }>(
    store,
    `SELECT date::text FROM (SELECT $1::int AS "classId", unnest($2::date[]) AS date) b
     WHERE date < (SELECT (value #>> '{}')::date FROM "Setting" WHERE key = $3) AND EXISTS (SELECT FROM ${HISTORY} AND i.kind = 'bookings')`,
    [classId, dates, KEY],
  );
  return new Set(rows.map(({ date }) => date));
}
