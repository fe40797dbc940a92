import { AsyncLocalStorage } from "node:async_hooks";
import { z } from "zod";
import { ForbiddenError, SignInError } from "@/lib/errors";
import { roleSchema } from "@/lib/schemas/access";
import { covers, type Role } from "@/lib/schemas/roles";

export const actorSchema = z.object({
  /** Tells people apart. A key counts as the person who made it. */
  person: z.string(),
  name: z.string(),
  role: roleSchema,
  /** Set for an API key. */
  keyId: z.int().optional(),
});
export type Actor = z.output<typeof actorSchema>;

/** Whoever runs a command can reach the database anyway. */
export const COMMAND_LINE: Actor = { person: "local", name: "Command line", role: "admin" };
export const LOCAL_USER: Actor = { ...COMMAND_LINE, name: "Local user" };

const acting = new AsyncLocalStorage<{ actor: Actor | null }>();

/** Every request and job runs inside this. Null is nobody. */
export function actAs<Result>(actor: Actor | null, run: () => Result): Result {
  return acting.run({ actor }, run);
}

export function actorIfAny(): Actor | null {
  return (acting.getStore() ?? { actor: COMMAND_LINE }).actor;
}

export function currentActor(): Actor {
  const actor = actorIfAny();
  if (!actor) throw new SignInError("Sign in, or send an API key as a bearer token.");
  return actor;
}

export function requireRole(needed: Role): void {
  const { role } = currentActor();
  if (!covers(role, needed))
    throw new ForbiddenError(`This needs the role ${needed}, and yours is ${role}. Ask an admin.`);
}
