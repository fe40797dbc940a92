import { select, type Transaction } from "../db/database";
import { changeForce } from "../in-force/change-force";
import { offCheck } from "../in-force/off-check";
import { retellPast } from "../in-force/tell-feed";
import type { StoredTrain } from "../network/trains";

/**
 * Gives restored classes their plans back, and tells how many come into force. A departure that left before the deletion has again what
 * it had then. One that has left since had nothing in force, and stays so.
 */
export async function restorePlans(
  tx: Transaction,
  train: StoredTrain,
  deletedId: number,
  deletedOn: string,
): Promise<number> {
  const { today } = tx.clock;
  const plans = await select<{ id: number; date: string | null; wasInForce: boolean }>(
    tx,
    `UPDATE "Plan" p SET "classId" = kept."classId", status = CASE WHEN "wasInForce" AND date < $2 THEN 'published' ELSE status END
     FROM "DeletedPlan" kept WHERE kept."planId" = p.id AND "deletedId" = $1 RETURNING p.id, date::text, "wasInForce"`,
    [deletedId, deletedOn],
  );
  await retellPast(tx, train, deletedOn);
  const isOff = await offCheck(tx, [train], today);
  const publish = plans.filter(
    ({ date, wasInForce }) => wasInForce && (date ?? today) >= today && !isOff(train, date),
  );
  await changeForce(tx, { publish: publish.map(({ id }) => id) });
  return publish.length;
}
