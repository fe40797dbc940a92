import { log } from "@/lib/runtime/log";
import { isDatabaseAway, select, store, transaction, type Transaction } from "../db/database";
import { loadClock } from "../db/load-clock";
import { dropOldForecasts } from "../departures/kept-forecasts";

/** Bookings for these trains wait until the transaction ends. */
const TRAINS_AT_ONCE = 20;

/**
 * Applies the start of a day to every train that has not had it: ceilings lapse, and standings fall due. Every worker calls this,
 * and so does every command on opening the database. A train that is busy is left for the next call.
 */
export async function startDay(goesOn = (): boolean => true): Promise<void> {
  const { today } = await loadClock(store());
  const due = await select<{ id: number }>(
    store(),
    `SELECT id FROM "Train" WHERE ${isDue("$1")} ORDER BY id`,
    [today],
  );
  if (due.length === 0) return;
  for (let start = 0; start < due.length; start += TRAINS_AT_ONCE) {
    await startEach(due.slice(start, start + TRAINS_AT_ONCE).map(({ id }) => id));
    if (!goesOn()) return;
  }
  await transaction(dropOldForecasts);
}

const isDue = (today: string): string => `("settledOn" IS NULL OR "settledOn" < ${today})`;

/** One train's fault must keep neither the others from their day, nor the database from opening. It stays due. */
async function startEach(trainIds: readonly number[]): Promise<void> {
  try {
    await transaction((tx) => touchForDay(tx, trainIds));
  } catch (error) {
    if (isDatabaseAway(error)) throw error;
    if (trainIds.length === 1)
      log.error({ trainId: trainIds[0], error }, "a train's day could not be started");
    else for (const id of trainIds) await startEach([id]);
  }
}

async function touchForDay(tx: Transaction, trainIds: readonly number[]): Promise<void> {
  const { today } = tx.clock;
  const due = await select<{ id: number }>(
    tx,
    `UPDATE "Train" SET "settledOn" = $2 WHERE id IN (
       SELECT id FROM "Train" WHERE id = ANY($1) AND ${isDue("$2")} ORDER BY id FOR NO KEY UPDATE SKIP LOCKED) RETURNING id`,
    [trainIds, today],
  );
  // The new row covers all that is left of the old ones, which would pile up where no worker ever runs.
  await tx.sql.query(
    `WITH old AS (DELETE FROM "Touched" WHERE "trainId" = ANY($1) AND "isSettled" RETURNING "trainId", "isRoutine")
     INSERT INTO "Touched" ("trainId", first, "isRoutine")
     SELECT id, $2, NOT EXISTS (SELECT FROM old WHERE "trainId" = id AND NOT "isRoutine") FROM unnest($1::int[]) id`,
    [due.map(({ id }) => id), today],
  );
}
