import { isExposed } from "@/lib/runtime/access-settings";
import type { Role } from "@/lib/schemas/roles";
import { select, store } from "../database";
import { hashOf } from "../hash";
import { LOCAL_USER, type Actor } from "./actor";
import { COOKIE_PREFIX, getAuth } from "./auth";

export async function hasAccounts(): Promise<boolean> {
  return (await select(store(), `SELECT FROM "User" LIMIT 1`)).length > 0;
}

/** A proxy makes even a loopback address reachable by others. */
export async function needsSignIn(headers: Headers): Promise<boolean> {
  return (
    isExposed() ||
    ["forwarded", "x-forwarded-for", "x-real-ip"].some((name) => headers.has(name)) ||
    hasAccounts()
  );
}

/** Who sent a request; null for nobody. Roles are read each time, so a change holds at once. */
export async function identify(headers: Headers): Promise<Actor | null> {
  const key = /^Bearer +(\S+)$/i.exec(headers.get("authorization") ?? "")?.[1];
  if (key) return keyHolder(key);
  if (!(await needsSignIn(headers))) return LOCAL_USER;
  if (!headers.get("cookie")?.includes(`${COOKIE_PREFIX}.session_token`)) return null;
  const session = await (await getAuth()).api.getSession({ headers, query: { disableRefresh: true } });
  const user = session && (await store().db.user.findUnique({ where: { id: session.user.id } }));
  return user && { person: user.id, name: user.email, role: user.role as Role };
}

async function keyHolder(key: string): Promise<Actor | null> {
  const [found] = await select<Actor>(
    store(),
    `UPDATE "ApiKey" SET "lastUsedAt" = now() WHERE hash = $1 AND "revokedAt" IS NULL RETURNING "madeBy" AS person, 'Key ' || name AS name, role`,
    [hashOf(key)],
  );
  return found ?? null;
}
