import { roleSchema } from "@/lib/schemas/access";
import { covers, type Role } from "@/lib/schemas/roles";
import { scheduleSchema } from "@/lib/schemas/runs";
import { quoted } from "@/lib/text";
import type { Store } from "../db/database";
import type { User } from "../generated/client";
import { actorSchema } from "../operation/actor";
import { roleOfKey } from "./key-rights";

/** What a new role does to a person's API keys and schedules, with a sentence for each that changes. */
export async function effectsOfRole({ db }: Store, user: User, role: Role): Promise<string[]> {
  const keys = await db.apiKey.findMany({
    where: { madeBy: user.id, revokedAt: null },
    orderBy: { id: "asc" },
  });
  const schedules = await db.schedule.findMany({
    where: { actor: { path: ["person"], equals: user.id } },
    orderBy: { id: "asc" },
  });
  const onKeys = keys.flatMap((key) => {
    const [before, after] = [roleOfKey(key, user.role), roleOfKey(key, role)];
    return before === after
      ? []
      : `Their API key ${quoted(key.name)} will act as ${after} instead of ${before}.`;
  });
  const onSchedules = schedules.flatMap(({ name, actor, definition }) => {
    const { keyId } = actorSchema.parse(actor);
    const isKeyRevoked = keyId !== undefined && !keys.some(({ id }) => id === keyId);
    const needed = scheduleSchema.parse(definition).publish ? "approver" : "planner";
    const [before, after] = [covers(roleSchema.parse(user.role), needed), covers(role, needed)];
    if (isKeyRevoked || before === after) return [];
    return `Their schedule ${quoted(name)} will ${after ? "be allowed to run again" : "stop"}.`;
  });
  return [...onKeys, ...onSchedules];
}
