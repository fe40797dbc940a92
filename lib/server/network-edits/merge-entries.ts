// What a planner has entered for a station follows it into another. Where both have an entry for one station pair, that of `into` holds.

import { z } from "zod";
import type { BucketSet } from "@/lib/rail/network/bucket-sets";
import { pairKey } from "@/lib/rail/network/tickets";
import { withStations } from "@/lib/rail/policy/date-limits";
import { mergeLimits } from "@/lib/rail/policy/merge-limits";
import { settingsOf, termsOf } from "@/lib/schemas/plan-settings";
import { bucketsResult } from "@/lib/schemas/results/buckets";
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
  ["Schedule", "definition"],
  ["SavedRule", "rule"],
  ["Borrowing", "stops"],
  ["Train", "times"],
  ["TrainChange", "before"],
  ["TrainChange", "after"],
  ["DeletedRow", "content"],
];

export async function mergeEntries(tx: Transaction, merge: Merge): Promise<void> {
  const { sql } = tx;
  const ids = [merge.merged, merge.into];
  for (const [table, column, mend] of JSON_COLUMNS) {
    const naming = `strpos("${column}"::text, $1) > 0`;
    if (mend)
      for (const { row, stored } of await select<{ row: string; stored: unknown }>(
        tx,
        `SELECT ctid::text AS row, "${column}" AS stored FROM "${table}" WHERE ${naming}`,
        [merge.merged],
      ))
        await sql.query(`UPDATE "${table}" SET "${column}" = $2 WHERE ctid = $1::tid`, [
          row,
          JSON.stringify(mend(stored, merge)),
        ]);
    await sql.query(
      `UPDATE "${table}" SET "${column}" = replace("${column}"::text, $1, $2)::jsonb WHERE ${naming}`,
      ids,
    );
  }
  await forgetBorrowedStations(tx);

  const moved = (column: string): string => `CASE ${column} WHEN $1 THEN $2 ELSE ${column} END`;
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
