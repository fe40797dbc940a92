import { once } from "node:events";
import { createServer } from "node:http";
import { OAuth2Server } from "oauth2-mock-server";
import { withClient } from "@/lib/runtime/open-database";
import { newDataFolder, removeFolder, startApplication } from "../support/application";
import { railquota } from "../support/command";
import { clientOf, startFaultyProvider } from "../support/identity-provider";
import { button, expect, expectAccessible, field, link, rowOf, test } from "./fixtures";

const PASSWORD = "a password for this test";

async function setPassword(page, address, email) {
  await page.goto(address);
  await field(page, "Email address").fill(email);
  await field(page, "New password").fill(PASSWORD);
  await button(page, "Set password and sign in").click();
}

async function signIn(page, email, password) {
  await field(page, "Email address").fill(email);
  await field(page, "Password").fill(password);
  await button(page, "Sign in").click();
}

async function signOut(page) {
  await button(page, "Your account").click();
  await button(page, "Sign out").click();
  await button(page, "Sign in").waitFor();
}

test("the first account turns sign-in on, an invited viewer cannot edit, and attempts are limited", async ({
  app,
  page,
}) => {
  await page.goto("/team");
  await button(page, "Make your admin account").click();
  await field(page, "Email address").fill("admin@example.org");
  await field(page, "New password").fill(PASSWORD);
  await button(page, "Make account").click();
  await button(page, "Add a person").click();
  await field(page, "Email address").fill("viewer@example.org");
  await field(page, "Role").selectOption({ index: 0 });
  await button(page, "Add person").click();
  const invitation = await field(page, "Their link").inputValue();
  await button(page, "Done").click();
  await button(page, "New key").click();
  await field(page, "Name").fill("<b>Reservations</b>");
  await button(page, "Make key").click();
  const key = await field(page, "The key").inputValue();
  await button(page, "Done").click();
  await expect(rowOf(page, "entries", "<b>Reservations</b>")).toContainText("admin@example.org");
  await expectAccessible(page, "team");
  await expect(app.api("GET", "/trains")).rejects.toThrow("401");
  expect((await app.api("GET", "/trains", undefined, { authorization: `Bearer ${key}` })).total).toBe(0);

  await signOut(page);
  await expectAccessible(page, "sign-in");
  await setPassword(page, invitation, "viewer@example.org");
  await link(page, "Data").click();
  await link(page, "Stations").click();
  await expect(button(page, "New station")).toBeDisabled();
  await button(page, "Your account").click();
  await page.getByText("Change your password").click();
  await field(page, "Present password").fill(PASSWORD);
  await field(page, "New password").fill(`${PASSWORD}, changed`);
  await button(page, "Change password").click();
  await expect(page.getByRole("status")).toContainText("Your password has been changed");
  await expectAccessible(page, "password-changed");
  await button(page, "Close").click();
  await signOut(page);
  await signIn(page, "viewer@example.org", PASSWORD);
  await expect(page.getByText("the password is wrong")).toBeVisible();
  await signIn(page, "viewer@example.org", `${PASSWORD}, changed`);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Stations");
  await setPassword(page, invitation, "viewer@example.org");
  await expect(page.getByText("This link has been used")).toBeVisible();

  const attempts = await Promise.all(
    Array.from({ length: 12 }, () =>
      app
        .api("POST", "/session", { email: "nobody@example.org", password: "guess" })
        .catch(({ message }) => message),
    ),
  );
  expect(attempts.filter((message) => message.includes(": 429"))).toHaveLength(2);
  const refusals = app
    .printed()
    .split("\n")
    .filter((line) => line.includes('"status":429'))
    .map((line) => JSON.parse(line));
  expect(refusals[0]).toMatchObject({
    level: "warn",
    path: "/api/v1/session",
    requestId: expect.stringMatching(/^[\w-]{36}$/),
  });
  for (const secret of [PASSWORD, key, invitation.split("#")[1], new URL(app.databaseUrl).password])
    expect(app.printed()).not.toContain(secret);
});

test("another web page cannot use the application, and pages run only their own scripts", async ({
  app,
  browser,
}) => {
  const other = createServer((_, response) => response.end("Another page")).listen(0, "127.0.0.1");
  await once(other, "listening");
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${other.address().port}`);
  await page.evaluate(
    (address) =>
      fetch(`${address}/api/v1/stations`, {
        method: "POST",
        mode: "no-cors",
        body: '{"name":"Planted"}',
      }).catch(() => {}),
    app.address,
  );
  other.close();
  expect((await app.api("GET", "/stations")).total).toBe(0);
  expect(app.printed()).toContain('"status":403');

  await page.goto(app.address);
  const violation = await page.evaluate(
    () =>
      new Promise((resolve) => {
        addEventListener("securitypolicyviolation", ({ violatedDirective }) => resolve(violatedDirective));
        window.injected = () => resolve("ran");
        document.body.insertAdjacentHTML("beforeend", '<details open ontoggle="injected()"></details>');
      }),
  );
  expect(violation).toBe("script-src-attr");
  await page.close();
});

async function startProvider() {
  const provider = new OAuth2Server();
  await provider.issuer.keys.generate("RS256");
  await provider.start(0, "127.0.0.1");
  provider.issuer.url = `http://127.0.0.1:${provider.address().port}`;
  return provider;
}

test("behind a public URL the first admin comes from a printed link, and OpenID Connect lets in only known people", async ({
  page,
}) => {
  const provider = await startProvider();
  let claims;
  provider.service.on("beforeTokenSigning", ({ payload }) => Object.assign(payload, claims));
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const PORT = String(probe.address().port);
  await once(probe.close(), "close");
  const folder = newDataFolder();
  const app = await startApplication(folder, {
    PORT,
    RAILQUOTA_PUBLIC_URL: `http://127.0.0.1:${PORT}`,
    ...clientOf(provider.issuer.url),
  });
  try {
    await expect(app.api("GET", "/trains")).rejects.toThrow("401");
    await setPassword(page, /http\S+welcome\S+/.exec(app.printed())[0], "admin@example.org");
    await signOut(page);
    await railquota(["user", "add", "planner@example.org", "--role", "planner"], { env: app.env });

    for (claims of [
      { sub: "1", email: "stranger@example.org", email_verified: true, name: "S" },
      { sub: "2", email: "planner@example.org", email_verified: false, name: "P" },
      { sub: "2", email: "planner@example.org", name: "P" },
    ]) {
      await page.goto(app.address);
      await button(page, "Use single sign-on").click();
      await expect(page.getByText("Single sign-on did not let you in")).toBeVisible();
    }
    claims = { sub: "3", email: "planner@example.org", email_verified: true, name: "P" };
    await page.goto(`${app.address}/stations`);
    await button(page, "Use single sign-on").click();
    await expect(button(page, "New station")).toBeEnabled();
    await railquota(["user", "remove", "planner@example.org"], { env: app.env });
    await link(page, "Routes").click();
    await expect(button(page, "Sign in")).toBeVisible();
  } finally {
    await Promise.all([app.stop(), provider.stop()]);
    removeFolder(folder);
  }
});

const ADMIN = { email: "admin@example.org", password: PASSWORD };

/** A second application on the test's database, with other settings and an admin. */
async function withSettings({ app, page }, settings, use) {
  await app.api("POST", "/users", { ...ADMIN, role: "admin" });
  const other = await startApplication(app.folder, settings);
  await use(other).finally(() => page.goto("about:blank").then(other.stop));
}

test("a provider that never answers holds up only single sign-on, and not for long", async ({
  app,
  page,
}) => {
  const silent = createServer(() => {}).listen(0, "127.0.0.1");
  await once(silent, "listening");
  await withSettings({ app, page }, clientOf(`http://127.0.0.1:${silent.address().port}`), async (other) => {
    const refused = other.api("POST", "/session/single-sign-on").catch(({ message }) => message);
    await page.goto(`${other.address}/stations`);
    await signIn(page, ADMIN.email, PASSWORD);
    await expect(button(page, "New station")).toBeEnabled();
    expect(await refused).toContain("The identity provider cannot be reached");
    await signOut(page);
  }).finally(() => silent.close().closeAllConnections());
});

test("settings let in a provider that takes only basic authentication and omits email_verified", async ({
  app,
  page,
}) => {
  const provider = await startProvider();
  let claims;
  provider.service.on("beforeTokenSigning", ({ payload }) =>
    Object.assign(payload, claims, { aud: "railquota" }),
  );
  provider.service.on("beforeResponse", (response, { headers }) => {
    if (headers.authorization !== `Basic ${btoa("railquota:secret")}`)
      Object.assign(response, { statusCode: 401, body: { error: "invalid_client" } });
  });
  const settings = {
    ...clientOf(provider.issuer.url),
    RAILQUOTA_OIDC_CLIENT_AUTH: "basic",
    RAILQUOTA_OIDC_TRUST_EMAIL: "true",
  };
  await withSettings({ app, page }, settings, async (other) => {
    claims = { sub: "1", email: ADMIN.email, name: "A", email_verified: false };
    await page.goto(other.address);
    await button(page, "Use single sign-on").click();
    await expect(page.getByText("Single sign-on did not let you in")).toBeVisible();
    delete claims.email_verified;
    await button(page, "Use single sign-on").click();
    await expect(button(page, "Your account")).toBeVisible();
  }).finally(() => provider.stop());
});

test("a reset ends the old password and its sessions at once", async ({ app, page }) => {
  await app.api("POST", "/users", { ...ADMIN, role: "admin" });
  await page.goto("/team");
  await signIn(page, ADMIN.email, PASSWORD);
  await expect(button(page, `New password for ${ADMIN.email}`)).toBeDisabled();
  const planner = { email: "planner@example.org", password: PASSWORD };
  await railquota(["user", "add", planner.email, "--role", "planner", "--password-stdin"], {
    env: app.env,
    input: PASSWORD,
  });
  const session = await fetch(`${app.address}/api/v1/session`, {
    method: "POST",
    body: JSON.stringify(planner),
  });
  const readTrains = () =>
    app.api("GET", "/trains", undefined, { cookie: session.headers.getSetCookie()[0].split(";")[0] });
  expect((await readTrains()).total).toBe(0);

  await page.reload();
  await button(page, `New password for ${planner.email}`).click();
  await button(page, "Make link").click();
  const address = await field(page, "Their link").inputValue();
  await expect(readTrains()).rejects.toThrow("401");
  await expect(app.api("POST", "/session", planner)).rejects.toThrow("401");
  await setPassword(page, address, planner.email);
  await expect(button(page, "Your account")).toBeVisible();
});

const runSql = (app, text) => withClient(app.databaseUrl, (client) => client.query(text));

test("after a change of provider, someone with the admin's old subject is signed in as themselves", async ({
  app,
  page,
}) => {
  await app.api("POST", "/users", { ...ADMIN, role: "admin" });
  await railquota(["user", "add", "viewer@example.org", "--role", "viewer"], { env: app.env });
  const providers = [await startFaultyProvider(), await startFaultyProvider()];
  try {
    for (const [provider, email, role] of [
      [providers[0], ADMIN.email, "admin"],
      [providers[1], "viewer@example.org", "viewer"],
    ]) {
      // As at Okta, only userinfo says that the address is verified.
      Object.assign(provider, {
        claims: { sub: "1", email },
        userinfo: { sub: "1", email, email_verified: true },
      });
      const other = await startApplication(app.folder, clientOf(provider.issuer));
      try {
        await page.goto(other.address);
        await button(page, "Use single sign-on").click();
        await button(page, "Your account").click();
        await expect(page.getByRole("dialog")).toContainText(`${email}, ${role}`);
        await button(page, "Sign out").click();
        await button(page, "Sign in").waitFor();
      } finally {
        await page.goto("about:blank").then(other.stop);
      }
    }
  } finally {
    for (const provider of providers) provider.stop();
  }
});

test("the sign-in screen says why single sign-on did not work", async ({ app, page }) => {
  const provider = await startFaultyProvider();
  const claims = { sub: "1", email: ADMIN.email, email_verified: true };
  await withSettings({ app, page }, clientOf(provider.issuer), async (other) => {
    await page.goto(other.address);
    for (const [faults, changes, words] of [
      [{ discovery: "fails" }, {}, "cannot be reached"],
      [{ authorize: "refuses" }, {}, "Your provider refused"],
      [{ token: "fails" }, {}, "Your provider failed"],
      [{ token: "hangs" }, {}, "did not answer in time"],
      [{}, { email: "stranger@example.org" }, "Ask an admin to add it"],
      [{}, { email_verified: false }, "has not verified your email address"],
    ]) {
      Object.assign(provider, { faults, claims: { ...claims, ...changes } });
      await button(page, "Use single sign-on").click();
      await expect(page.getByText(words)).toBeVisible({ timeout: 15_000 });
    }
    await expectAccessible(page, "single-sign-on-refused");
    await page.goto(`${other.address}/api/auth/callback/oidc?code=1&state=forgotten`);
    await expect(page.getByText("It took too long")).toBeVisible();
    await signIn(page, ADMIN.email, PASSWORD);
    await signOut(page);
    await expect(page.getByText("did not let you in")).toHaveCount(0);
  }).finally(provider.stop);
});

test("the sign-in screen says that a session has ended, unless the person signed out", async ({
  app,
  page,
}) => {
  await app.api("POST", "/users", { ...ADMIN, role: "admin" });
  const ended = page.getByText("Your session has ended");
  await page.goto("/stations");
  await signIn(page, ADMIN.email, PASSWORD);
  await signOut(page);
  await expect(ended).toHaveCount(0);

  await signIn(page, ADMIN.email, PASSWORD);
  await expect(button(page, "New station")).toBeEnabled();
  await runSql(app, `UPDATE "Session" SET "expiresAt" = now() - interval '1 second'`);
  await link(page, "Routes").click();
  await expect(ended).toBeVisible();
  await expectAccessible(page, "session-ended");
  await page.context().clearCookies();
  await page.reload();
  await expect(ended).toBeVisible();
  await signIn(page, ADMIN.email, PASSWORD);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Routes");
});

test("after a lockout, an expired link says so and a new one signs its holder in", async ({ app, page }) => {
  await app.api("POST", "/users", { ...ADMIN, role: "admin" });
  await Promise.allSettled(
    Array.from({ length: 10 }, () => app.api("POST", "/session", { ...ADMIN, password: "guess" })),
  );
  await page.goto("/");
  await signIn(page, ADMIN.email, PASSWORD);
  await expect(page.getByText("too many attempts")).toBeVisible();
  await expectAccessible(page, "locked-out");
  const newLink = async () =>
    /http\S+/
      .exec((await railquota(["user", "reset", ADMIN.email], { env: app.env })).stdout)[0]
      .replace(/^.*(?=\/welcome)/, "");

  const expired = await newLink();
  await runSql(app, `UPDATE "Invitation" SET "expiresAt" = now() - interval '1 second'`);
  await setPassword(page, expired, ADMIN.email);
  await expect(page.getByText("This link has expired")).toBeVisible();
  await expectAccessible(page, "link-expired");
  await setPassword(page, await newLink(), ADMIN.email);
  await expect(page.getByRole("heading", { level: 1 })).not.toHaveText("Set your password");
  await signOut(page);
  await signIn(page, ADMIN.email, PASSWORD);
  await expect(button(page, "Your account")).toBeVisible();
});

test("a change of role says what it does to the person's keys, and the list shows who made each", async ({
  app,
  page,
}) => {
  const maker = { email: "maker@example.org", password: PASSWORD };
  await app.api("POST", "/users", { ...maker, role: "admin" });
  await page.goto("/team");
  await signIn(page, maker.email, PASSWORD);
  await button(page, "Your account").waitFor();
  await page.request.post("/api/v1/keys", { data: { name: "Reservations", role: "approver" } });
  await page.request.post("/api/v1/users", { data: { ...ADMIN, role: "admin" } });
  await signOut(page);
  await signIn(page, ADMIN.email, PASSWORD);
  const row = rowOf(page, "API keys", "Reservations");
  await expect(row).toContainText(/maker@example.org\s*Approver/);

  const role = field(page, `Role of ${maker.email}`);
  await role.selectOption({ label: "Viewer" });
  await expect(page.getByText("will act as viewer instead of approver")).toBeVisible();
  await expectAccessible(page, "role-change");
  await button(page, "Cancel").click();
  await expect(role.locator("option:checked")).toHaveText("Admin");
  await role.selectOption({ label: "Viewer" });
  await button(page, "Change role").click();
  await expect(row).toContainText("ViewerScope: approver");

  await button(page, `Remove ${maker.email}`).click();
  await expect(page.getByRole("dialog")).toContainText("with at most the role viewer");
  await button(page, "Remove").click();
  await expect(row).toContainText(/maker@example.orgAccount removedViewer/);
  await expectAccessible(page, "keys");
});
