import type { Transaction } from "../db/database";
import { actorIfAny } from "./actor";

const audited = new WeakSet<Transaction>();

/** Notes a change in the transaction that makes it, so that the log has exactly what happened. */
export async function audit(
  tx: Transaction,
  action: string,
  subject: string,
  by = actorIfAny()?.name ?? "Nobody",
): Promise<void> {
  audited.add(tx);
  await tx.db.auditEntry.create({ data: { by, action, subject } });
}

export function isAudited(tx: Transaction): boolean {
  return audited.has(tx);
}
