import { lockNetwork, lockPublishing, type Transaction } from "../db/database";

/** For an edit that may end plans. Taking both locks before any row keeps it from deadlocking with a publication. */
export async function lockForEdit(tx: Transaction): Promise<void> {
  await lockNetwork(tx);
  await lockPublishing(tx);
}
