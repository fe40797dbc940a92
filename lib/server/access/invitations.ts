import { randomBytes, randomUUID } from "node:crypto";
import type { z } from "zod";
import { fieldError, InputError } from "@/lib/errors";
import { ownAddress } from "@/lib/runtime/access-settings";
import { LOCKS } from "@/lib/runtime/locks";
import { invitationSchema } from "@/lib/schemas/access";
import { signedInResult } from "@/lib/schemas/results/access";
import type { Role } from "@/lib/schemas/roles";
import { transaction, type Transaction } from "../db/database";
import { hashOf } from "../db/hash";
import { audit } from "../operation/audit";
import { operation } from "../operation/operation";
import { PASSWORD_PROVIDER } from "./auth";
import { openSession } from "./password-sessions";

const VALID_MS = 3 * 86_400_000;

export async function lockAccounts({ sql }: Transaction): Promise<void> {
  await sql.query("SELECT pg_advisory_xact_lock($1)", [LOCKS.accounts]);
}

/** A link that sets a user's password once or, with no user, makes the first admin. It replaces any earlier link. */
export async function invite({ db }: Transaction, userId: string | null): Promise<string> {
  const token = randomBytes(32).toString("base64url");
  await db.invitation.deleteMany({ where: { userId } });
  await db.invitation.create({
    data: { hash: hashOf(token), userId, expiresAt: new Date(Date.now() + VALID_MS) },
  });
  // A browser never sends what follows the #, so no log can hold it.
  return `${ownAddress()}/welcome#${token}`;
}

export async function insertUser(
  { db, sql }: Transaction,
  { email, name, role }: { email: string; name: string; role: Role },
): Promise<string> {
  if (await db.user.findUnique({ where: { email } }))
    throw fieldError("email", "Someone already has this address");
  // An admin vouches for the address, which lets an identity provider's account be linked to it.
  const { id } = await db.user.create({ data: { id: randomUUID(), email, name, role, emailVerified: true } });
  if ((await db.user.count()) === 1) await sql.query("SELECT adopt_local_work($1)", [id]);
  return id;
}

/** The person's password, sessions and link all stop working. */
export async function revokePassword({ db }: Transaction, userId: string): Promise<void> {
  await db.account.deleteMany({ where: { userId, providerId: PASSWORD_PROVIDER } });
  await db.session.deleteMany({ where: { userId } });
  await db.invitation.deleteMany({ where: { userId } });
}

export async function setPassword(tx: Transaction, userId: string, password: string): Promise<void> {
  const { hashPassword } = await import("better-auth/crypto");
  await revokePassword(tx, userId);
  await tx.db.account.create({
    data: {
      id: randomUUID(),
      userId,
      accountId: userId,
      providerId: PASSWORD_PROVIDER,
      password: await hashPassword(password),
    },
  });
}

async function redeem(
  tx: Transaction,
  { token, email, name, password }: z.output<typeof invitationSchema>,
): Promise<void> {
  const { db } = tx;
  await lockAccounts(tx);
  const invitation = await db.invitation.findUnique({
    where: { hash: hashOf(token) },
    include: { user: true },
  });
  if (!invitation || (!invitation.user && (await db.user.count()) > 0))
    throw new InputError(
      "This link has been used or replaced, or is incomplete. Sign in, or ask an admin for a new one.",
    );
  if (invitation.expiresAt <= new Date())
    throw new InputError(
      `This link has expired. ${invitation.user ? "Ask an admin for a new one." : "Start RailQuota again, and it prints a new one."}`,
    );
  if (invitation.user && invitation.user.email !== email)
    throw fieldError("email", "This link was made for another address");
  const id = invitation.userId ?? (await insertUser(tx, { email, name, role: "admin" }));
  if (name) await db.user.update({ where: { id }, data: { name } });
  await db.invitation.delete({ where: { hash: invitation.hash } });
  await setPassword(tx, id, password);
  await audit(
    tx,
    invitation.user ? "set" : "added",
    invitation.user ? "their password" : `the first admin, ${email}`,
    email,
  );
}

export const acceptInvitation = operation({
  summary: "Set a password through a one-time link, and sign in",
  role: "anyone",
  input: invitationSchema,
  result: signedInResult,
  async run(input, context) {
    await transaction((tx) => redeem(tx, input));
    // The link is now used up, so no limit on attempts may keep its holder out.
    await openSession(input.email, input.password, context);
    return { email: input.email };
  },
});
