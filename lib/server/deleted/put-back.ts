import type { Transaction } from "../db/database";
import { heirsOf } from "../import-log/repeats";
import { KEPT_TABLES } from "./kept-rows";

type Table = keyof typeof KEPT_TABLES;

const areStations = (origin: string, destination: string): string =>
  `(${origin} = ${destination}) IS NOT TRUE AND array_remove(ARRAY[${origin}, ${destination}], NULL) <@ ARRAY(SELECT id FROM "Station")`;

/** SQL conditions that leave out a kept row `own` whose station has gone, or whose name has been taken. */
const STILL_FITS: Partial<Record<Table, string>> = {
  Route: `NOT EXISTS (SELECT FROM "Route" WHERE id = own.id)`,
  FormerTrainName: `own."nameKey" NOT IN (SELECT "nameKey" FROM "Train" UNION ALL SELECT "nameKey" FROM "FormerTrainName")`,
  Fare: areStations(`own."originId"`, `own."destinationId"`),
  Adjustment: areStations("own.origin", "own.destination"),
};

/** Puts a deletion's rows back in their tables. `changes` has, by table, the columns that must now be otherwise. */
export async function putBack(
  { sql }: Transaction,
  deletedId: number,
  changes: Partial<Record<Table, object>>,
): Promise<void> {
  const ofUndoneImport = `"deletedId" = $1 AND "tableName" <> 'Route' AND (content ->> 'importId')::int NOT IN (SELECT id FROM "Import")`;
  for (const table of ["Demand", "DatedSeats", "Fare", "ClassBuckets"])
    await sql.query(
      `UPDATE "DeletedRow" SET content = content || jsonb_build_object('importId', heir) FROM (${heirsOf(table)}) later
       WHERE ${ofUndoneImport} AND "tableName" = '${table}' AND (content ->> 'id')::bigint = later.number`,
      [deletedId],
    );
  await sql.query(`DELETE FROM "DeletedRow" WHERE ${ofUndoneImport}`, [deletedId]);
  await sql.query(
    `UPDATE "DeletedRow" SET content = content || '{"similarTrainId": null}'
     WHERE "deletedId" = $1 AND "tableName" = 'Borrowing' AND (content ->> 'similarTrainId')::int NOT IN (SELECT id FROM "Train")`,
    [deletedId],
  );

  for (const table of Object.keys(KEPT_TABLES) as Table[])
    await sql.query(
      `INSERT INTO "${table}" SELECT own.* FROM "DeletedRow" kept, jsonb_populate_record(NULL::"${table}", kept.content || $2) own
       WHERE kept."deletedId" = $1 AND kept."tableName" = '${table}' AND ${STILL_FITS[table] ?? "true"}`,
      [deletedId, changes[table] ?? {}],
    );
}
