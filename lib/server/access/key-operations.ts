import { randomBytes } from "node:crypto";
import { z } from "zod";
import { NotFoundError } from "@/lib/errors";
import { keySchema, roleSchema } from "@/lib/schemas/access";
import { removal } from "@/lib/schemas/common";
import { keysResult, newKeyResult } from "@/lib/schemas/results/access";
import { removalResult } from "@/lib/schemas/results/common";
import { hashOf } from "../db/hash";
import { currentActor } from "../operation/actor";
import { audit } from "../operation/audit";
import { command, query } from "../operation/operation";
import { effect } from "../operation/removal";
import { rightsOfKey } from "./key-rights";

const SHOWN_CHARACTERS = 8;

export const listKeys = query({
  summary: "List the API keys that work, with who made each and the role that it has now",
  role: "admin",
  input: z.object({}),
  result: keysResult,
  async run(_, tx) {
    const items = [];
    for (const key of await tx.db.apiKey.findMany({ where: { revokedAt: null }, orderBy: { id: "asc" } }))
      items.push({
        id: key.id,
        name: key.name,
        start: key.start,
        role: roleSchema.parse(key.role),
        lastUsedAt: key.lastUsedAt?.toISOString() ?? null,
        ...(await rightsOfKey(tx, key)),
      });
    return { items };
  },
});

export const createKey = command({
  summary: "Make an API key. Only its hash is kept, so it is shown this once",
  role: "admin",
  input: keySchema,
  result: newKeyResult,
  async run({ name, role }, tx) {
    const key = `rq_${randomBytes(32).toString("base64url")}`;
    const { id } = await tx.db.apiKey.create({
      data: {
        name,
        role,
        hash: hashOf(key),
        start: key.slice(0, SHOWN_CHARACTERS),
        madeBy: currentActor().person,
      },
    });
    await audit(tx, "added", `the API key ${name}, as ${role}`);
    return { id, key };
  },
});

export const revokeKey = command({
  summary: "Revoke an API key",
  role: "admin",
  input: removal,
  result: removalResult,
  async run({ id, dryRun }, tx) {
    const key = await tx.db.apiKey.findUnique({ where: { id, revokedAt: null } });
    if (!key) throw new NotFoundError("key");
    if (!dryRun) {
      await tx.db.apiKey.update({ where: { id }, data: { revokedAt: new Date() } });
      await audit(tx, "revoked", `the API key ${key.name}`);
    }
    const schedules = await tx.db.schedule.count({ where: { actor: { path: ["keyId"], equals: id } } });
    return {
      effects: [
        "Anything that uses it will be refused from now on.",
        ...effect(schedules, "schedule", "schedules", "that it saved will stop."),
      ],
    };
  },
});
