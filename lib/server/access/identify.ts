import { isExposed } from "@/lib/runtime/access-settings";
import { roleSchema } from "@/lib/schemas/access";
import { store } from "../db/database";
import { hashOf } from "../db/hash";
import { LOCAL_USER, type Actor } from "../operation/actor";
import { COOKIE_PREFIX, getAuth } from "./auth";
import { rightsOfKey } from "./key-rights";

export async function hasAccounts(): Promise<boolean> {
  return (await store().db.user.findFirst({ select: { id: true } })) !== null;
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
  return user && { person: user.id, name: user.email, role: roleSchema.parse(user.role) };
}

async function keyHolder(key: string): Promise<Actor | null> {
  const [found] = await store().db.apiKey.updateManyAndReturn({
    where: { hash: hashOf(key), revokedAt: null },
    data: { lastUsedAt: new Date() },
  });
  if (!found) return null;
  const { currentRole } = await rightsOfKey(store(), found);
  return { person: found.madeBy, name: `Key ${found.name}`, role: currentRole, keyId: found.id };
}
