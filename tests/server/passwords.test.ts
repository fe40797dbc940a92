import { invite } from "@/lib/server/access/invitations";
import { transaction } from "@/lib/server/db/database";
import * as api from "@/lib/server/operations";
import { rows, withTestDatabase } from "../support/database";
import { newVisitor, withBetterAuth } from "../support/sign-in";

withTestDatabase();
withBetterAuth();

const email = "admin@example.org";
const [OLD, NEW] = ["the old password", "the new password"];
const addAdmin = () => api.createUser({ email, role: "admin", password: OLD });
const signIn = (visitor, password) => visitor.call("POST", "/session", { email, password });
const accept = (visitor, link) =>
  visitor.call("POST", "/session/invitation", { token: link.split("#")[1], email, password: NEW });

async function lockOut(visitor, attempts = 10) {
  await Promise.allSettled(Array.from({ length: attempts }, () => signIn(visitor, "a guess")));
  await expect(signIn(visitor, OLD)).rejects.toThrow(/^429 .*too many attempts/);
}

test("after a lockout, a reset link signs its holder in, and the new password works at once", async () => {
  const { id } = await addAdmin();
  const visitor = newVisitor("home");
  await lockOut(visitor);
  await accept(visitor, (await api.resetPassword({ id })).link);
  expect(await visitor.who()).toBe(email);
  expect(await signIn(newVisitor("home"), NEW)).toEqual({ email });
});

test("a password that an admin gives ends a lockout, and has a limit of its own", async () => {
  const { id } = await addAdmin();
  const visitor = newVisitor("depot");
  await lockOut(visitor);
  await api.resetPassword({ id, password: NEW });
  expect(await signIn(visitor, NEW)).toEqual({ email });
  await lockOut(visitor);
});

test("a link signs in its holder at a network address that is locked out, which stays so for guesses", async () => {
  const { id } = await addAdmin();
  const visitor = newVisitor("office");
  await lockOut(visitor, 100);
  await accept(visitor, (await api.resetPassword({ id })).link);
  expect(await visitor.who()).toBe(email);
  await expect(signIn(newVisitor("office"), "a guess")).rejects.toThrow("429");
});

test("a link that has expired says so, and whom to ask, and one that was used says that", async () => {
  const expire = () => rows(`UPDATE "Invitation" SET "expiresAt" = now() - interval '1 second'`);
  const visitor = newVisitor();
  const first = await transaction((tx) => invite(tx, null));
  await expire();
  await expect(accept(visitor, first)).rejects.toThrow("has expired. Start RailQuota again");
  const { id, link } = await api.createUser({ email, role: "admin" });
  await expire();
  await expect(accept(visitor, link)).rejects.toThrow("has expired. Ask an admin");
  expect(await visitor.who()).toBeUndefined();
  const fresh = (await api.resetPassword({ id })).link;
  await accept(visitor, fresh);
  await expect(accept(newVisitor(), fresh)).rejects.toThrow("has been used");
});

test("an expired session is refused", async () => {
  await addAdmin();
  const visitor = newVisitor();
  await signIn(visitor, OLD);
  expect((await visitor.call("GET", "/trains")).total).toBe(0);
  await rows(`UPDATE "Session" SET "expiresAt" = now() - interval '1 second'`);
  await expect(visitor.call("GET", "/trains")).rejects.toThrow("401");
});

test("a change of password keeps this session and ends the others", async () => {
  await addAdmin();
  const [here, elsewhere] = [newVisitor(), newVisitor()];
  for (const visitor of [here, elsewhere]) await signIn(visitor, OLD);
  const change = (password) => here.call("PUT", "/session/password", { password, newPassword: NEW });
  await expect(change("a guess")).rejects.toThrow("400 The present password is wrong");
  await change(OLD);
  expect([await here.who(), await elsewhere.who()]).toEqual([email, undefined]);
});
