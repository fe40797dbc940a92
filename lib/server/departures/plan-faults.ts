import { groupBy } from "@/lib/collections";
import { select, type Store, type Transaction } from "../db/database";
import { hashOf } from "../db/hash";
import { stopsHash } from "../network/revisions";
import { loadTrain } from "../network/trains";
import { loadRecord, type StoredRecord } from "./load-record";

export interface PlanFault {
  classId: number;
  date: string;
  message: string;
}

/** A run's fault says nothing of a departure whose stops, seats or limits have changed since. */
function hashOfInputs(record: StoredRecord, date: string): string {
  return hashOf([stopsHash(record.train.stops), record.seatsOn(date), record.dateLimits.get(date)]);
}

/** Notes why a run could not plan some coming departures, so that Today can tell. */
export async function storeFaults(
  tx: Transaction,
  runId: number,
  faults: readonly PlanFault[],
): Promise<void> {
  const coming = faults.filter(({ date }) => date >= tx.clock.today);
  for (const [classId, own] of groupBy(coming, (fault) => fault.classId)) {
    const [found] = await select<{ trainId: number }>(
      tx,
      `SELECT "trainId" FROM "TrainClass" WHERE id = $1 FOR KEY SHARE`,
      [classId],
    );
    if (!found) continue;
    const train = await loadTrain(tx, found.trainId);
    const record = await loadRecord(
      tx,
      train,
      train.classes.find(({ id }) => id === classId)!,
      own.map(({ date }) => date),
    );
    await tx.sql.query(
      `INSERT INTO "PlanFault" SELECT $1, $2, date, message, hash FROM json_to_recordset($3) given (date date, message text, hash text) ORDER BY date
       ON CONFLICT ("classId", date) DO UPDATE SET "runId" = $1, message = excluded.message, "inputsHash" = excluded."inputsHash"`,
      [
        runId,
        classId,
        JSON.stringify(own.map((fault) => ({ ...fault, hash: hashOfInputs(record, fault.date) }))),
      ],
    );
  }
}

/** For departures that have now been planned. */
export async function clearFaults(
  { sql }: Transaction,
  planned: readonly { classId: number; date: string | null | undefined }[],
): Promise<void> {
  await sql.query(
    `DELETE FROM "PlanFault" WHERE ("classId", date) IN (SELECT * FROM unnest($1::int[], $2::date[]))`,
    [planned.map(({ classId }) => classId), planned.map(({ date }) => date)],
  );
}

/** By date, those that still hold. */
export async function loadFaults(store: Store, record: StoredRecord): Promise<Map<string, string>> {
  const rows = await select<{ date: string; message: string; inputsHash: string }>(
    store,
    `SELECT date::text, message, "inputsHash" FROM "PlanFault" WHERE "classId" = $1`,
    [record.trainClass.id],
  );
  return new Map(
    rows
      .filter(({ date, inputsHash }) => inputsHash === hashOfInputs(record, date))
      .map(({ date, message }) => [date, message]),
  );
}
