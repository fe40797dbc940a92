// What a planner has entered for a station follows it into another. Where both have an entry for one station pair, that of `into` holds.

import { z } from "zod";
import type { BucketSet } from "@/lib/rail/network/bucket-sets";
import { stationsOf } from "@/lib/rail/network/line";
import { withoutRepeatedCalls } from "@/lib/rail/network/repeated-calls";
import { pairKey } from "@/lib/rail/network/tickets";
import { carryClass } from "@/lib/rail/network/train";
import { withStations } from "@/lib/rail/policy/date-limits";
import { mergeLimits } from "@/lib/rail/policy/merge-limits";
import { settingsOf, termsOf } from "@/lib/schemas/plan-settings";
import { bucketsResult } from "@/lib/schemas/results/buckets";
import { coachesResult, stopsResult } from "@/lib/schemas/results/network";
import { settingsSchema } from "@/lib/schemas/settings";
import { select, type Transaction } from "../db/database";
import { forgetBorrowedStations } from "./borrowed-stops";

export interface Merge {
  merged: string;
  into: string;
}

/** The JSON columns that hold station ids, each with what must be mended beyond putting one id for the other. */
const JSON_COLUMNS: [table: string, column: string, mend?: (stored: unknown, merge: Merge) => unknown][] = [
  ["DateLimits", "settings", mergeSettings],
  ["Policy", "settings", mergeSettings],
  ["ClassBuckets", "sets", mergeBuckets],
  ["CurrentQuotas", "quotas", mergeQuotas],
  ["Schedule", "definition", mergeSchedule],
  ["SavedRule", "rule"],
  ["Borrowing", "stops"],
  ["Train", "times"],
  ["TrainChange", "before", mergeTrainShape],
  ["TrainChange", "after", mergeTrainShape],
  ["DeletedRow", "content"],
];

export async function mergeEntries(tx: Transaction, merge: Merge): Promise<void> {
  const { sql } = tx;
  const ids = [merge.merged, merge.into];
  const moved = (column: string): string => `CASE ${column} WHEN $1 THEN $2 ELSE ${column} END`;
  await sql.query(
    `DELETE FROM "DeletedRow" f WHERE "tableName" = 'Fare' AND $1 IN (content ->> 'originId', content ->> 'destinationId') AND EXISTS (
       SELECT FROM "DeletedRow" WHERE "deletedId" = f."deletedId" AND "tableName" = 'Fare' AND content -> 'className' = f.content -> 'className'
         AND content ->> 'amount' IS NOT NULL AND content ->> 'originId' = ${moved("f.content ->> 'originId'")}
         AND content ->> 'destinationId' = ${moved("f.content ->> 'destinationId'")})`,
    ids,
  );
  for (const [table, column, mend] of JSON_COLUMNS) {
    if (mend) {
      const mendOne = (stored: unknown): unknown => mend(stored, merge);
      await mendRows(tx, merge, table, column, mendOne);
      await mendRows(tx, merge, "DeletedRow", "content", (row) => withMended(row, column, mendOne), table);
    }
    await sql.query(
      `UPDATE "${table}" SET "${column}" = replace("${column}"::text, $1, $2)::jsonb WHERE strpos("${column}"::text, $1) > 0`,
      ids,
    );
  }
  await forgetBorrowedStations(tx);

  await sql.query(
    `UPDATE "Fare" f SET "originId" = ${moved(`"originId"`)}, "destinationId" = ${moved(`"destinationId"`)}
     WHERE $1 IN ("originId", "destinationId") AND $2 NOT IN ("originId", "destinationId") AND NOT EXISTS (
       SELECT FROM "Fare" WHERE "trainId" IS NOT DISTINCT FROM f."trainId" AND "className" = f."className" AND amount IS NOT NULL
         AND "originId" = ${moved(`f."originId"`)} AND "destinationId" = ${moved(`f."destinationId"`)})`,
    ids,
  );
  await sql.query(
    `UPDATE "Adjustment" SET origin = ${moved("origin")}, destination = ${moved("destination")}
     WHERE $1 IN (origin, destination) AND ($2 IN (origin, destination)) IS NOT TRUE`,
    ids,
  );
}

/** Rewrites the values of a JSON column that name the merged station. With `keptFrom`, only the deleted rows of that table. */
async function mendRows(
  tx: Transaction,
  { merged }: Merge,
  table: string,
  column: string,
  mend: (stored: unknown) => unknown,
  keptFrom?: string,
): Promise<void> {
  for (const { row, stored } of await select<{ row: string; stored: unknown }>(
    tx,
    `SELECT ctid::text AS row, "${column}" AS stored FROM "${table}"
     WHERE ${keptFrom ? `"tableName" = '${keptFrom}' AND` : ""} strpos("${column}"::text, $1) > 0`,
    [merged],
  ))
    await tx.sql.query(`UPDATE "${table}" SET "${column}" = $2 WHERE ctid = $1::tid`, [
      row,
      JSON.stringify(mend(stored)),
    ]);
}

function withMended(stored: unknown, key: string, mend: (value: unknown) => unknown): unknown {
  const record = z.record(z.string(), z.unknown()).parse(stored);
  return record[key] ? { ...record, [key]: mend(record[key]) } : record;
}

function mergeSchedule(stored: unknown, merge: Merge): unknown {
  return withMended(stored, "settings", (settings) => mergeSettings(settings, merge));
}

const stopsAndSeats = z.looseObject({
  stops: stopsResult,
  classes: z.array(z.looseObject({ seats: z.array(z.int()), coaches: coachesResult.optional() })),
});

/** An import's record of a train gets one stop for the two, as the train does. It could otherwise not be undone. */
function mergeTrainShape(stored: unknown, { merged, into }: Merge): unknown {
  const shape = stopsAndSeats.parse(stored);
  const calls = shape.stops.map((stop) => (stop.station === merged ? { ...stop, station: into } : stop));
  const stops = withoutRepeatedCalls(calls);
  if (stops.length === calls.length || stops.length < 2) return stored;
  const classes = shape.classes.map((own) => carryClass(stationsOf(calls), own, stationsOf(stops)));
  return { ...shape, stops, classes };
}

function mergeSettings(stored: unknown, { merged, into }: Merge): unknown {
  const terms = termsOf(settingsSchema.parse(stored));
  const { limits, sold } = mergeLimits(terms, merged, into);
  return settingsOf({ ...terms, limits, sold });
}

function mergeBuckets(stored: unknown, { merged, into }: Merge): BucketSet[] {
  const { sets } = bucketsResult.parse({ sets: stored });
  const keyOf = ({ origin = "", destination = "" }: BucketSet): string => pairKey(origin, destination);
  const own = new Set(sets.map(keyOf));
  return sets.flatMap((set) => {
    const moved = withStations(set, (station) => (station === merged ? into : station));
    const isSpare =
      keyOf(moved) !== keyOf(set) && (own.has(keyOf(moved)) || moved.origin === moved.destination);
    return isSpare ? [] : moved;
  });
}

/** Quotas are seats, so those of the two stations add up. */
function mergeQuotas(stored: unknown, { merged, into }: Merge): Record<string, number> {
  const quotas: Record<string, number> = {};
  for (const [pair, quota] of Object.entries(z.record(z.string(), z.number()).parse(stored))) {
    const key = pair.replace(merged, into);
    quotas[key] = (quotas[key] ?? 0) + quota;
  }
  return quotas;
}
