import { roleSchema } from "@/lib/schemas/access";
import { covers } from "@/lib/schemas/roles";
import type { Store } from "../db/database";
import { COMMAND_LINE, type Actor } from "../operation/actor";

/** Why a schedule may no longer act for whoever saved it, if there is a reason. Rights are read afresh each time. */
export async function whyStopped(
  { db }: Store,
  { person, keyId }: Actor,
  publishes: boolean,
): Promise<string | null> {
  const key = keyId === undefined ? undefined : await db.apiKey.findUnique({ where: { id: keyId } });
  if (key !== undefined && (key === null || key.revokedAt))
    return "Stopped: the API key that saved it has been revoked.";
  // A run that a key began before the first account does not name the admin who has since become its maker.
  const id = key?.madeBy ?? person;
  if (id === COMMAND_LINE.person) return null;
  const user = await db.user.findUnique({ where: { id } });
  const owner = key ? "the person who made its API key" : "the person who saved it";
  if (!user) return `Stopped: ${owner} has been removed.`;
  const needed = publishes ? "approver" : "planner";
  return covers(roleSchema.parse(user.role), needed)
    ? null
    : `Stopped: ${user.email}, ${owner}, no longer has the role ${needed}.`;
}
