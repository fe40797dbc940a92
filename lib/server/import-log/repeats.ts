// An import stores nothing for a figure that is there already. It notes the row instead, and takes that row over if the
// import that stored it is undone.

import { copyRows } from "../db/copy";
import type { Transaction } from "../db/database";

/** The tables whose rows can be repeated, each with the column that numbers them. */
export const REPEATABLE = {
  Station: "number",
  StationAlias: "number",
  Demand: "id",
  DatedSeats: "id",
  Fare: "id",
  ClassBuckets: "id",
  Event: "id",
} as const;
export type Repeatable = keyof typeof REPEATABLE;

/** A file loaded again repeats long runs of neighbouring rows, so they are stored as ranges. */
export async function noteRepeats(
  tx: Transaction,
  importId: number,
  tableName: Repeatable,
  rowNumbers: readonly (number | string)[],
): Promise<void> {
  const ranges: { importId: number; tableName: string; first: number; last: number }[] = [];
  for (const number of Float64Array.from(rowNumbers, Number).sort()) {
    const open = ranges.at(-1);
    if (open && number <= open.last + 1) open.last = number;
    else ranges.push({ importId, tableName, first: number, last: number });
  }
  await copyRows(tx, "Repeat", ranges);
}

/** An SQL query for each row of a table that some imports repeat, as its `number`, with the earliest of them as its `heir`. */
export function heirsOf(tableName: string, importCondition = "true"): string {
  return `SELECT number, min("importId") AS heir FROM "Repeat", generate_series(first, last) number
    WHERE "tableName" = '${tableName}' AND ${importCondition} GROUP BY 1`;
}

/** Gives an import's rows to the later imports that supplied them too, and tells how many there were in each table. */
export async function handOnRepeats(
  { sql }: Transaction,
  importId: number,
): Promise<Record<Repeatable, number>> {
  const counts = [];
  for (const [table, column] of Object.entries(REPEATABLE)) {
    const { rowCount } = await sql.query(
      `UPDATE "${table}" own SET "importId" = later.heir FROM (${heirsOf(table, `"importId" > $1`)}) later
       WHERE own."importId" = $1 AND own.${column} = later.number`,
      [importId],
    );
    counts.push([table, rowCount]);
  }
  return Object.fromEntries(counts) as Record<Repeatable, number>;
}

/**
 * Whether an import repeats a row that was stored at least two imports after an earlier one of its kind. Undoing that row's import
 * may then uncover the figure of the one between, rather than the earlier one's.
 */
export async function repeatsRowsSince(
  { sql }: Transaction,
  importId: number,
  earlierId: number,
): Promise<boolean> {
  for (const [table, column] of Object.entries(REPEATABLE)) {
    const { rowCount } = await sql.query(
      `SELECT FROM "${table}"
       WHERE "importId" > (SELECT min(id) FROM "Import" WHERE id > $2 AND kind = (SELECT kind FROM "Import" WHERE id = $2))
         AND ${column} IN (SELECT generate_series(first, last) FROM "Repeat" WHERE "tableName" = '${table}' AND "importId" = $1) LIMIT 1`,
      [importId, earlierId],
    );
    if (rowCount) return true;
  }
  return false;
}
