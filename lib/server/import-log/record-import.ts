import { toUtcDate } from "@/lib/service-date";
import { toJson, type Transaction } from "../db/database";
import { audit } from "../operation/audit";
import type { ImportKind, ImportRecord } from "./report";

/** Runs `write` as one import that can be undone. One that changes nothing leaves no record. */
export async function recordImport(
  tx: Transaction,
  name: string,
  kind: ImportKind | "examples",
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
  if (isEmpty) await db.import.delete({ where: { id } });
  else
    await db.import.update({
      where: { id },
      data: { report: toJson({ changes, tally: tally && { ...tally, questions: [] } }) },
    });
  await audit(tx, "imported", `${kind}: ${name} (${isEmpty ? "nothing changed" : `import ${id}`})`);
  return { changes, tally, importId: isEmpty ? null : id };
}
