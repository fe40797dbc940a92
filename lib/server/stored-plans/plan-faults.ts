import { select, type Store, type Transaction } from "../db/database";

export interface PlanFault {
  classId: number;
  date: string;
  message: string;
}

/** Notes why a run could not plan some departures, so that Today can tell. */
export async function storeFaults(
  { sql, clock }: Transaction,
  runId: number,
  faults: readonly PlanFault[],
): Promise<void> {
  if (faults.length === 0) return;
  await sql.query(
    `INSERT INTO "PlanFault" SELECT $1, c.id, date, message FROM json_to_recordset($2) given ("classId" int, date date, message text)
     JOIN "TrainClass" c ON c.id = "classId" WHERE date >= $3 ORDER BY 2, 3 FOR KEY SHARE OF c
     ON CONFLICT ("classId", date) DO UPDATE SET "runId" = $1, message = excluded.message`,
    [runId, JSON.stringify(faults), clock.today],
  );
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

/** By date. */
export async function loadFaults(store: Store, classId: number): Promise<Map<string, string>> {
  const rows = await select<{ date: string; message: string }>(
    store,
    `SELECT date::text, message FROM "PlanFault" WHERE "classId" = $1`,
    [classId],
  );
  return new Map(rows.map(({ date, message }) => [date, message]));
}
