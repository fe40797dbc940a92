import { randomBytes, randomUUID } from "node:crypto";
import { fieldError, InputError } from "@/lib/errors";
import { ownAddress } from "@/lib/runtime/access-settings";
import { LOCKS } from "@/lib/runtime/locks";
import { invitationSchema } from "@/lib/schemas/access";
import { signedInResult } from "@/lib/schemas/results/access";
import type { Role } from "@/lib/schemas/roles";
import type { Transaction } from "../db/database";
import { hashOf } from "../db/hash";
import { audit } from "../operation/audit";
import { command } from "../operation/operation";

const VALID_MS = 3 * 86_400_000;
const PASSWORD = "credential";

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
  await db.account.deleteMany({ where: { userId, providerId: PASSWORD } });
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
      providerId: PASSWORD,
      password: await hashPassword(password),
    },
  });
}

export const acceptInvitation = command({
  summary: "Set a password through a one-time link",
  role: "anyone",
  input: invitationSchema,
  result: signedInResult,
  async run({ token, email, name, password }, tx) {
    const { db } = tx;
    await lockAccounts(tx);
    const invitation = await db.invitation.findUnique({
      where: { hash: hashOf(token), expiresAt: { gt: new Date() } },
      include: { user: true },
    });
    if (!invitation || (!invitation.user && (await db.user.count()) > 0))
      throw new InputError("This link has been used or has expired. Ask an admin for a new one.");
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
    return { email };
  },
});
