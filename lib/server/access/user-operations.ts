import { z } from "zod";
import { InputError, NotFoundError } from "@/lib/errors";
import { newPassword, roleSchema, userSchema } from "@/lib/schemas/access";
import { dryRun } from "@/lib/schemas/common";
import { invitedResult, roleChangeResult, usersResult } from "@/lib/schemas/results/access";
import { removalResult } from "@/lib/schemas/results/common";
import { ROLES } from "@/lib/schemas/roles";
import type { Transaction } from "../db/database";
import type { User } from "../generated/client";
import { currentActor } from "../operation/actor";
import { audit } from "../operation/audit";
import { command, query } from "../operation/operation";
import { effect } from "../operation/removal";
import { insertUser, invite, lockAccounts, revokePassword, setPassword } from "./invitations";
import { effectsOfRole } from "./role-effects";

const byUser = z.object({ id: z.uuid() });
const password = newPassword
  .optional()
  .describe("If left out, the answer has a one-time link for the person to set their own");

async function lockUser(tx: Transaction, id: string): Promise<User> {
  await lockAccounts(tx);
  const user = await tx.db.user.findUnique({ where: { id } });
  if (!user) throw new NotFoundError("person");
  return user;
}

async function requireOtherAdmin({ db }: Transaction, { id, role }: User): Promise<void> {
  if (role === "admin" && (await db.user.count({ where: { role, id: { not: id } } })) === 0)
    throw new InputError("This is the only admin. Make another first.");
}

async function effectsOnAdmins({ db }: Transaction, { id, role, email }: User): Promise<string[]> {
  if (role !== "admin") return [];
  const others = await db.user.count({ where: { role, id: { not: id }, accounts: { some: {} } } });
  return [
    email === currentActor().name && "This is your own role. Only another admin could give it back.",
    others === 0 &&
      "No other admin has signed in or set a password yet, so nobody may be able to manage people.",
  ].filter((sentence) => sentence !== false);
}

async function passwordOrLink(
  tx: Transaction,
  id: string,
  given: string | undefined,
): Promise<{ id: string; link: string | null }> {
  await (given ? setPassword(tx, id, given) : revokePassword(tx, id));
  return { id, link: given ? null : await invite(tx, id) };
}

export const listUsers = query({
  summary: "List the people who can sign in",
  role: "admin",
  input: z.object({}),
  result: usersResult,
  async run(_, { db }) {
    const users = await db.user.findMany({
      orderBy: { email: "asc" },
      include: { _count: { select: { accounts: true } } },
    });
    return {
      items: users.map(({ id, email, name, role, _count }) => ({
        id,
        email,
        name,
        role: roleSchema.parse(role),
        isInvited: _count.accounts === 0,
      })),
    };
  },
});

export const createUser = command({
  summary: "Add a person. From the first on, everyone must sign in",
  role: "admin",
  input: userSchema.extend({ password }),
  result: invitedResult,
  async run(input, tx) {
    await lockAccounts(tx);
    if (input.role !== "admin" && (await tx.db.user.count()) === 0)
      throw new InputError("The first person must be an admin, since everyone must sign in from then on.");
    await audit(tx, "added", `${input.email} as ${input.role}`);
    return passwordOrLink(tx, await insertUser(tx, input), input.password);
  },
});

export const changeRole = command({
  summary: "Change a person's role, which also limits their API keys and schedules",
  role: "admin",
  input: byUser.extend({ role: z.enum(ROLES), dryRun }),
  result: roleChangeResult,
  async run({ id, role, dryRun }, tx) {
    const user = await lockUser(tx, id);
    if (role !== "admin") await requireOtherAdmin(tx, user);
    const effects = [
      ...(role === "admin" ? [] : await effectsOnAdmins(tx, user)),
      ...(await effectsOfRole(tx, user, role)),
    ];
    if (dryRun) return { id, effects };
    await tx.db.user.update({ where: { id }, data: { role } });
    await audit(tx, "edited", `the role of ${user.email}, from ${user.role} to ${role}`);
    return { id, effects };
  },
});

export const resetPassword = command({
  summary:
    "Give a person a new password, or a link to set one. Their old password and their sessions end at once",
  role: "admin",
  input: byUser.extend({ password }),
  result: invitedResult,
  async run(input, tx) {
    await audit(tx, "reset", `the password of ${(await lockUser(tx, input.id)).email}`);
    return passwordOrLink(tx, input.id, input.password);
  },
});

export const deleteUser = command({
  summary: "Remove a person, and end their sessions",
  role: "admin",
  input: byUser.extend({ dryRun }),
  result: removalResult,
  async run({ id, dryRun }, tx) {
    const user = await lockUser(tx, id);
    await requireOtherAdmin(tx, user);
    const effects = [
      "They will be signed out. Their plans and their entries in the audit log stay.",
      ...effect(
        await tx.db.apiKey.count({ where: { madeBy: id, revokedAt: null } }),
        "API key",
        "API keys",
        `that they made will work until revoked${user.role === "admin" ? "" : `, with at most the role ${user.role}`}.`,
      ),
      ...effect(
        await tx.db.schedule.count({ where: { actor: { path: ["person"], equals: id } } }),
        "schedule",
        "schedules",
        "that they saved will stop.",
      ),
    ];
    if (dryRun) return { effects };
    await tx.db.apiKey.updateMany({
      where: { madeBy: id },
      data: { removedMakerEmail: user.email, removedMakerRole: user.role },
    });
    await tx.db.user.delete({ where: { id } });
    await audit(tx, "deleted", `the account of ${user.email}`);
    return { effects };
  },
});
