import { ticketsInBuckets, type BucketSet } from "@/lib/rail/network/bucket-sets";
import type { Stop, Ticket } from "@/lib/rail/network/line";
import { bucketsResult } from "@/lib/schemas/results/buckets";
import { copyRows } from "../db/copy";
import { select, type Store, type Transaction } from "../db/database";
import { noteRepeats } from "../import-log/repeats";
import { Change } from "../import-log/report";

async function loadSetsByClass(
  store: Store,
  classIds: readonly number[],
): Promise<Map<number, { id: string; sets: BucketSet[] }>> {
  const rows = await select<{ id: string; classId: number; sets: unknown }>(
    store,
    `SELECT DISTINCT ON ("classId") id, "classId", sets FROM "ClassBuckets" WHERE "classId" = ANY($1) ORDER BY "classId", "importId" DESC`,
    [classIds],
  );
  return new Map(rows.map(({ id, classId, sets }) => [classId, { id, ...bucketsResult.parse({ sets }) }]));
}

export async function loadBucketSets(store: Store, classId: number): Promise<BucketSet[]> {
  return (await loadSetsByClass(store, [classId])).get(classId)?.sets ?? [];
}

/** A class's tickets in their buckets. Undefined if it has none. */
export async function loadBucketed(
  store: Store,
  classId: number,
  stops: readonly Stop[],
): Promise<Ticket[] | undefined> {
  return ticketsInBuckets(stops, await loadBucketSets(store, classId));
}

/** Stores, as an import's layer, the buckets of the classes for which they differ from those in force. */
export async function storeBuckets(
  tx: Transaction,
  importId: number,
  classes: readonly { classId: number; sets: BucketSet[] }[],
): Promise<Change> {
  const stored = await loadSetsByClass(
    tx,
    classes.map(({ classId }) => classId),
  );
  const textOf = (sets: BucketSet[] = []): string => JSON.stringify(bucketsResult.parse({ sets }).sets);
  const change = new Change("classes with buckets");
  const fresh = classes.filter(({ classId, sets }) =>
    change.count(
      stored.get(classId)?.sets.length || sets.length === 0 ? textOf(stored.get(classId)?.sets) : undefined,
      textOf(sets),
    ),
  );
  for (const { classId } of fresh) stored.delete(classId);
  await noteRepeats(
    tx,
    importId,
    "ClassBuckets",
    [...stored.values()].map(({ id }) => id),
  );
  await copyRows(
    tx,
    "ClassBuckets",
    fresh.map(({ classId, sets }) => ({ classId, importId, sets: textOf(sets) })),
  );
  return change;
}
