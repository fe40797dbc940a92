import { migrate, shippedMigrations } from "@/lib/runtime/migrate";
import { withClient } from "@/lib/runtime/open-database";
import { connect } from "@/lib/server/connect";
import { disconnect } from "@/lib/server/db/database";
import * as api from "@/lib/server/operations";
import { newDatabase, rows } from "../support/database";
import { unsignedToken } from "../support/identity-provider";

const ISSUER = "https://earlier.example";

/** Stores rows in the tables as they were before this migration, and then upgrades them. */
async function upgradeAfter(fill) {
  const url = await newDatabase();
  await withClient(url, async (client) => {
    await migrate(
      client,
      shippedMigrations().filter(({ name }) => name < "20261226000000_accounts"),
    );
    await fill((table, row) =>
      client.query(
        `INSERT INTO "${table}" ("${Object.keys(row).join('", "')}") VALUES (${Object.keys(row).map((_, index) => `$${index + 1}`)})`,
        Object.values(row),
      ),
    );
    await migrate(client);
  });
  connect(url);
}
afterEach(disconnect);

test("an account keeps its link only if its ID token shows the issuer and the person's own address", async () => {
  const token = (sub, claims) =>
    `${unsignedToken({ iss: ISSUER, sub, email: `${sub}@example.org`, email_verified: true, ...claims })}.signature`;
  const believed = {
    plain: token("plain"),
    capitals: token("capitals", { email: "Capitals@Example.org", name: "Zoë ???>>>~~~" }),
    trusted: token("trusted", { email_verified: undefined }),
  };
  const doubted = {
    taken: token("taken", { email: "someone-else@example.org" }),
    unverified: token("unverified", { email_verified: false }),
    unaddressed: token("unaddressed", { email: undefined }),
    unissued: token("unissued", { iss: undefined }),
    mismatched: token("mismatched", { sub: "other" }),
    missing: null,
    opaque: "opaque",
    garbled: "a.!?.c",
    binary: "a.____.c",
  };
  const now = new Date();
  await upgradeAfter(async (insert) => {
    for (const [id, idToken] of Object.entries({ ...believed, ...doubted })) {
      const common = { id, updatedAt: now };
      await insert("User", {
        ...common,
        name: "",
        email: `${id}@example.org`,
        emailVerified: true,
        role: "admin",
      });
      await insert("Account", { ...common, userId: id, providerId: "oidc", accountId: id, idToken });
      await insert("Session", { ...common, userId: id, token: id, createdAt: now, expiresAt: now });
    }
    await insert("Account", {
      id: "password",
      updatedAt: now,
      userId: "taken",
      providerId: "credential",
      accountId: "taken",
    });
  });
  const accountsAt = async (provider) =>
    (await rows(`SELECT "accountId" FROM "Account" WHERE "providerId" = $1`, [provider]))
      .map(({ accountId }) => accountId)
      .sort();
  const kept = Object.keys(believed).sort();
  expect(await accountsAt("oidc")).toEqual(kept.map((sub) => `${ISSUER}#${sub}`));
  expect(await accountsAt("oidc-unknown-issuer")).toEqual(Object.keys(doubted).sort());
  expect(await accountsAt("credential")).toEqual(["taken"]);
  expect((await rows(`SELECT id FROM "Session" ORDER BY id`)).map(({ id }) => id)).toEqual(kept);
});

test("the keys of makers who were removed earlier get their maker and last role from the audit log", async () => {
  await upgradeAfter(async (insert) => {
    const log = (action, subject, by = "Command line") => insert("AuditEntry", { by, action, subject });
    const storeKey = (name, madeBy) =>
      insert("ApiKey", { name, role: "approver", hash: madeBy, start: "rq_", madeBy });
    const makeKey = (name, madeBy, by) =>
      storeKey(name, madeBy).then(() => log("added", `the API key ${name}, as approver`, by));
    await makeKey("Early", "first", "Local user");
    await log("added", "first@example.org as admin");
    await makeKey("Script", "demoted", "demoted@example.org");
    await log("edited", "the role of kept@example.org, from viewer to admin");
    await makeKey("Script", "kept", "kept@example.org");
    await storeKey("Unrecorded", "nobody");
    await log("edited", "the role of first@example.org, from admin to planner");
    await log("edited", "the role of demoted@example.org, from admin to planner");
    await log("edited", "the role of demoted@example.org, from planner to viewer");
    for (const name of ["first", "demoted", "kept"])
      await log("deleted", `the account of ${name}@example.org`);
    // A later account with the same address is another person.
    await log("edited", "the role of demoted@example.org, from viewer to admin");
  });
  expect((await api.listKeys({})).items.map(({ madeBy, currentRole }) => [madeBy, currentRole])).toEqual([
    ["first@example.org", "planner"],
    ["demoted@example.org", "viewer"],
    ["kept@example.org", "approver"],
    [null, "approver"],
  ]);
});
