import { select, store, transaction } from "../db/database";
import { loadClock } from "../db/load-clock";
import { dropOldForecasts } from "../departures/kept-forecasts";

/** Bookings for these trains wait until the transaction ends. */
const TRAINS_AT_ONCE = 20;

/**
 * Applies the start of a day to every train that has not had it: ceilings lapse, and standings fall due. Every worker calls this,
 * and so does every command on opening the database. A train that is busy is left for the next call.
 */
export async function startDay(goesOn = (): boolean => true): Promise<void> {
  const DUE = `FROM "Train" WHERE "settledOn" IS NULL OR "settledOn" < $1`;
  const { today } = await loadClock(store());
  if ((await select(store(), `SELECT ${DUE} LIMIT 1`, [today])).length === 0) return;
  const startSome = (): Promise<number> =>
    transaction(async (tx) => {
      const due = await select<{ id: number }>(
        tx,
        `SELECT id ${DUE} ORDER BY id LIMIT ${TRAINS_AT_ONCE} FOR NO KEY UPDATE SKIP LOCKED`,
        [today],
      );
      const ids = due.map(({ id }) => id);
      await tx.sql.query(`UPDATE "Train" SET "settledOn" = $2 WHERE id = ANY($1)`, [ids, today]);
      // The new row covers all that is left of the old ones, which would pile up where no worker ever runs.
      await tx.sql.query(
        `WITH old AS (DELETE FROM "Touched" WHERE "trainId" = ANY($1) AND "isSettled" RETURNING "trainId", "isRoutine")
         INSERT INTO "Touched" ("trainId", first, "isRoutine")
         SELECT id, $2, NOT EXISTS (SELECT FROM old WHERE "trainId" = id AND NOT "isRoutine") FROM unnest($1::int[]) id`,
        [ids, today],
      );
      return ids.length;
    });
  while ((await startSome()) === TRAINS_AT_ONCE) if (!goesOn()) return;
  await transaction(dropOldForecasts);
}
