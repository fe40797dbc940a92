import { toUtcDate } from "@/lib/service-date";
import { select, toJson, type Transaction } from "../db/database";
import { audit } from "../operation/audit";
import { repeatsRowsSince } from "./repeats";
import type { ImportKind, ImportRecord } from "./report";

/** How the name of an import starts, if its figures were typed on a screen or sent by a request. */
export const TYPED_PREFIX = "Typed for";

/** Runs `write` as one import that can be undone. Its `importId` is null if it changes nothing. */
export async function recordImport(
  tx: Transaction,
  name: string,
  kind: ImportKind | "examples" | "holidays",
  write: (importId: number) => Promise<ImportRecord>,
): Promise<ImportRecord & { importId: number | null }> {
  const { db } = tx;
  const { id } = await db.import.create({
    data: { name, kind, report: {}, createdAt: tx.clock.now, madeOn: toUtcDate(tx.clock.today) },
  });
  const { changes: all, tally } = await write(id);
  const changes = all
    .map((change) => ({ ...change }))
    .filter(({ added, changed, same }) => added + changed + same > 0);
  const isEmpty = changes.every(({ added, changed }) => added + changed === 0);
  if (isEmpty && !(await isAnotherSource(tx, id, name, tally))) await db.import.delete({ where: { id } });
  else
    await db.import.update({
      where: { id },
      data: { report: toJson({ changes, tally: tally && { ...tally, questions: [] } }) },
    });
  await audit(tx, "imported", `${kind}: ${name} (${isEmpty ? "nothing changed" : `import ${id}`})`);
  return { changes, tally, importId: isEmpty ? null : id };
}

/**
 * A file that brings nothing new is still kept on record, so that its figures outlast the undoing of another file that had them
 * first. The same file loaded twice is no such second source, unless other files have changed its figures in between.
 */
async function isAnotherSource(
  tx: Transaction,
  id: number,
  name: string,
  tally: ImportRecord["tally"],
): Promise<boolean> {
  if (!tally?.rowsUsed) return false;
  const [earlier] = await select<{ id: number }>(
    tx,
    `SELECT id FROM "Import" WHERE name = $1 AND report @> $2 ORDER BY id DESC LIMIT 1`,
    [name, { tally: { rowsUsed: tally.rowsUsed, passengers: tally.passengers } }],
  );
  return !earlier || repeatsRowsSince(tx, id, earlier.id);
}
