import { ForbiddenError } from "@/lib/errors";
import { roleSchema } from "@/lib/schemas/access";
import { covers, type Role } from "@/lib/schemas/roles";
import { rightsOfKey } from "../access/key-rights";
import type { Store } from "../db/database";
import { COMMAND_LINE, type Actor } from "../operation/actor";
import type { JobKind } from "./queue";

/** The least role that may start each kind of job. */
const NEEDED: Record<JobKind, Role> = {
  outlook: "viewer",
  network: "viewer",
  plan: "planner",
  preview: "planner",
  import: "planner",
  backtest: "planner",
  prune: "admin",
  notify: "admin",
};

/** A job may wait or run for a long time, in which whoever started it can lose the right to. */
export async function requireJobRights(store: Store, kind: JobKind, actor: Actor | null): Promise<void> {
  if (!actor) return;
  const starter = actor.keyId === undefined ? "the person who started it" : "the API key that started it";
  const role = await currentRole(store, actor);
  if (!role)
    throw new ForbiddenError(
      `Stopped: ${starter} has been ${actor.keyId === undefined ? "removed" : "revoked"}.`,
    );
  if (!covers(role, NEEDED[kind]))
    throw new ForbiddenError(`Stopped: ${starter} no longer has the role ${NEEDED[kind]}.`);
}

async function currentRole(store: Store, { person, keyId, role }: Actor): Promise<Role | null> {
  if (keyId !== undefined) {
    const key = await store.db.apiKey.findUnique({ where: { id: keyId, revokedAt: null } });
    return key && (await rightsOfKey(store, key)).currentRole;
  }
  if (person === COMMAND_LINE.person) return role;
  const user = await store.db.user.findUnique({ where: { id: person } });
  return user && roleSchema.parse(user.role);
}
