import { singleSignOn } from "@/lib/runtime/access-settings";
import { readProfile } from "@/lib/server/access/provider-profile";
import * as api from "@/lib/server/operations";
import { rows, withTestDatabase } from "../support/database";
import { clientOf, startFaultyProvider, unsignedToken } from "../support/identity-provider";
import { newVisitor, withBetterAuth } from "../support/sign-in";

withTestDatabase();
withBetterAuth();

const [ADMIN, VIEWER] = ["admin@example.org", "viewer@example.org"];
const verified = (sub, email) => ({ sub, email, email_verified: true });

// A process reads its provider's settings once, so there is one for the whole file.
let provider;
beforeAll(async () => {
  provider = await startFaultyProvider();
  Object.assign(process.env, clientOf(provider.issuer));
});
afterAll(() => provider.stop());
beforeEach(async () => {
  Object.assign(provider, { userinfo: undefined, faults: {} });
  await api.createUser({ email: ADMIN, role: "admin" });
  await api.createUser({ email: VIEWER, role: "viewer" });
});

/** Whom RailQuota takes the person for, or else where it sends them. */
async function signInWith(claims, { visitor = newVisitor(), meanwhile } = {}) {
  provider.claims = claims;
  const { url } = await visitor.call("POST", "/session/single-sign-on", {});
  const callback = (await fetch(url, { redirect: "manual" })).headers.get("location");
  await meanwhile?.();
  const response = await visitor.open(callback);
  return (await visitor.who()) ?? response.headers.get("location");
}

test("an account is known by issuer and subject, so it follows a change of address", async () => {
  expect(await signInWith(verified("1", ADMIN))).toBe(ADMIN);
  expect(await rows(`SELECT "accountId" FROM "Account"`)).toEqual([{ accountId: `${provider.issuer}#1` }]);
  expect(await signInWith(verified("1", "renamed@example.org"))).toBe(ADMIN);
});

test.each(["https://earlier.example#1", "1"])(
  "the subject 1 is not taken for the stored account %s",
  async (stored) => {
    await signInWith(verified("1", ADMIN));
    await rows(`UPDATE "Account" SET "accountId" = $1`, [stored]);
    expect(await signInWith(verified("1", "stranger@example.org"))).toBe("/?error=signup_disabled");
    expect(await signInWith(verified("1", VIEWER))).toBe(VIEWER);
    expect(await signInWith(verified("2", ADMIN))).toBe(ADMIN);
  },
);

test("an ID token that names another issuer is refused", async () => {
  expect(await signInWith({ ...verified("1", ADMIN), iss: "https://earlier.example" })).toBe(
    "/?error=unable_to_get_user_info",
  );
});

const SILENT = { sub: "1", email: ADMIN };

test.each([
  ["verifies the address", SILENT, verified("1", ADMIN), ADMIN],
  ["verifies it in text", SILENT, { ...SILENT, email_verified: "true" }, ADMIN],
  ["alone has the address", { sub: "1" }, verified("1", ADMIN), ADMIN],
  ["verifies another address", SILENT, verified("1", VIEWER), VIEWER],
  ["has another subject", SILENT, verified("2", ADMIN), "/?error=unable_to_get_user_info"],
  ["has no subject", SILENT, verified(undefined, ADMIN), "/?error=unable_to_get_user_info"],
  ["denies the address", SILENT, { ...SILENT, email_verified: false }, "/?error=account_not_linked"],
  ["does not say", SILENT, SILENT, "/?error=account_not_linked"],
  [
    "verifies what the token denies",
    { ...SILENT, email_verified: false },
    verified("1", ADMIN),
    "/?error=account_not_linked",
  ],
  ["has no address either", { sub: "1" }, { sub: "1" }, "/?error=email_not_found"],
])("where userinfo %s", async (_, claims, userinfo, outcome) => {
  provider.userinfo = userinfo;
  expect(await signInWith(claims)).toBe(outcome);
});

test("a linked account does not depend on userinfo", async () => {
  await signInWith(verified("1", ADMIN));
  provider.faults = { userinfo: "fails" };
  expect(await signInWith(SILENT)).toBe(ADMIN);
});

test.each([
  ["authorize", "refuses", "access_denied"],
  ["authorize", "fails", "server_error"],
  ["token", "refuses", "invalid_code"],
  ["token", "fails", "invalid_code"],
  ["token", "hangs", "no_answer"],
  ["userinfo", "refuses", "unable_to_get_user_info"],
  ["userinfo", "fails", "unable_to_get_user_info"],
  ["userinfo", "hangs", "unable_to_get_user_info"],
])("a provider whose step %s %s lets nobody in, until it is well again", async (step, fault, code) => {
  Object.assign(provider, { faults: { [step]: fault }, userinfo: verified("1", ADMIN) });
  expect(await signInWith(SILENT)).toBe(`/?error=${code}`);
  provider.faults = {};
  expect(await signInWith(SILENT)).toBe(ADMIN);
});

test("an expired ID token is refused, and so is a sign-in that was left too long", async () => {
  expect(await signInWith({ ...verified("1", ADMIN), exp: 1 })).toBe("/?error=unable_to_get_user_info");
  const meanwhile = () =>
    rows(`UPDATE "Verification" SET value = (value::jsonb || '{"expiresAt": 1}')::text`);
  expect(await signInWith(verified("1", ADMIN), { meanwhile })).toBe("/?error=state_mismatch");
});

test("someone with no password is told so when they try to change it", async () => {
  const visitor = newVisitor();
  await signInWith(verified("1", ADMIN), { visitor });
  await expect(
    visitor.call("PUT", "/session/password", { password: "none", newPassword: "a new password" }),
  ).rejects.toThrow("have no password here");
});

test.each([
  ["does not say", SILENT, {}, true],
  ["fails", SILENT, { userinfo: "fails" }, true],
  ["denies it", { ...SILENT, email_verified: false }, {}, false],
  ["has another subject", verified("2", VIEWER), {}, true],
])("a trusted address, where userinfo %s", async (_, userinfo, faults, emailVerified) => {
  Object.assign(provider, { userinfo, faults });
  const tokens = { idToken: unsignedToken({ ...SILENT, iss: provider.issuer }), accessToken: "access" };
  expect(await readProfile(tokens, { ...singleSignOn(), trustsEmail: true })).toMatchObject({
    email: ADMIN,
    emailVerified,
  });
});
