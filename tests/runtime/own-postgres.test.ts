import { randomUUID } from "node:crypto";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { withDatabase } from "@/lib/cli/input/with-database";
import { migrate, shippedMigrations } from "@/lib/runtime/migrate";
import { withClient } from "@/lib/runtime/open-database";
import { transaction } from "@/lib/server/db/database";
import { startWorker } from "@/lib/server/jobs/worker";
import * as api from "@/lib/server/operations";
import { railquota } from "../support/command";
import { newDatabase, rows } from "../support/database";
import { fileOf } from "../support/files";
import { until } from "../support/imports";
import { addPaperTrain } from "../support/network";
import { exported } from "../support/plans";
import { encrypting, pooler } from "../support/stand-ins";

/** A new database, and a user with no rights in it but those that the statements give. */
async function databaseWith(statements) {
  const [ownerUrl, user] = [await newDatabase(), `user_${randomUUID().slice(0, 8)}`];
  const url = Object.assign(new URL(ownerUrl), { username: user, password: "password" });
  const asOwner = (sql) =>
    withClient(ownerUrl, (client) =>
      client.query(sql.replaceAll("$USER", user).replaceAll("$DATABASE", url.pathname.slice(1))),
    );
  await asOwner(`CREATE ROLE $USER LOGIN PASSWORD 'password'; ${statements}`);
  return { url: url.href, user, asOwner };
}

async function on(url, work = async () => {}) {
  const env = jest.replaceProperty(process, "env", { ...process.env, DATABASE_URL: url });
  return withDatabase(work).finally(() => env.restore());
}

/** Has a worker plan a train, and checks dates, floats and times on the way. Gives the schema that holds the tables. */
function usedSchema(url) {
  return on(url, async () => {
    await addPaperTrain({ days: { "2025-01-02": [0.1 + 0.2, 200, 450, 100, 800, 500] } });
    const stopWorker = await startWorker();
    const { id } = await api.startRun({ from: "2030-01-02", to: "2030-01-02", rule: "cea", demand: "mean" });
    await until(async () => (await api.getRun({ id })).status === "ready").finally(stopWorker);
    await api.publishRun({ id });
    expect((await exported()).map(({ date }) => date)).toEqual(Array(6).fill("2030-01-02"));
    expect(await rows(`SELECT passengers[1] FROM "Demand"`)).toEqual([{ passengers: 0.1 + 0.2 }]);
    await api.createSchedule({
      name: "S",
      rule: "cea",
      weekdays: [1],
      time: "02:30",
      timeZone: "UTC",
      daysAhead: 1,
      days: 1,
    });
    expect(await rows(`SELECT ("nextAt" AT TIME ZONE 'UTC')::time AS time FROM "Schedule"`)).toEqual([
      { time: "02:30:00" },
    ]);
    return (await rows("SELECT schemaname FROM pg_tables WHERE tablename = 'Plan'"))
      .map(({ schemaname }) => schemaname)
      .join();
  });
}

const IN_PUBLIC = "GRANT CREATE ON SCHEMA public TO $USER";

describe("the tables go", () => {
  test("in a schema named after the user, who may not make schemas", async () => {
    const { url, user } = await databaseWith("CREATE SCHEMA AUTHORIZATION $USER");
    expect(await usedSchema(url)).toBe(user);
  });

  test("in the schema that the address names, from which a backup restores into another", async () => {
    const { url } = await databaseWith("GRANT CREATE ON DATABASE $DATABASE TO $USER");
    expect(await usedSchema(`${url}?schema=Rail%20Quota`)).toBe("Rail Quota");
    const path = join(dirname(fileOf("").path), "data.backup");
    await railquota(["backup", path], { env: { DATABASE_URL: `${url}?schema=Rail%20Quota` } });
    await railquota(["restore", path], { env: { DATABASE_URL: `${url}?schema=copy` } });
    expect(await on(`${url}?schema=copy`, () => exported())).toHaveLength(6);
  });

  test("where they were, when a schema named after the user appears later", async () => {
    const { url, asOwner } = await databaseWith(IN_PUBLIC);
    await on(url);
    await asOwner("CREATE SCHEMA AUTHORIZATION $USER");
    expect(await usedSchema(url)).toBe("public");
  });
});

test("the database's defaults and the address's options change no date, time or figure", async () => {
  const { url } = await databaseWith(`CREATE SCHEMA other AUTHORIZATION $USER;
    ALTER ROLE $USER SET TimeZone = 'Asia/Tokyo'; ALTER ROLE $USER SET DateStyle = 'German'; ALTER ROLE $USER SET extra_float_digits = 0`);
  expect(await usedSchema(`${url}?options=-c%20search_path%3Dother`)).toBe("other");
});

test.each([
  ["", "", /may not make tables in the schema public.*GRANT USAGE, CREATE ON SCHEMA "public" TO user_/],
  ["", "?schema=quotas", /There is no schema quotas.*CREATE SCHEMA "quotas" AUTHORIZATION user_/],
  [`${IN_PUBLIC}; ALTER ROLE $USER SET default_transaction_read_only = on`, "", /is read-only/],
  [IN_PUBLIC, "?sslmode=require", /take sslmode out/],
  [IN_PUBLIC, "?sslrootcert=missing.crt", /DATABASE_URL cannot be used: .*missing.crt/],
])(
  "after %j, an address that ends %j is refused at start, with what to do",
  async (statements, ending, advice) => {
    await expect(on((await databaseWith(statements)).url + ending)).rejects.toThrow(advice);
  },
);

test("time limits on transactions that the database sets do not hold", async () => {
  const { url } = await databaseWith(
    `GRANT CREATE ON SCHEMA public TO $USER; ALTER ROLE $USER SET idle_in_transaction_session_timeout = 300; ALTER ROLE $USER SET transaction_timeout = 300`,
  );
  await on(url, () =>
    transaction((tx) => sleep(700).then(() => expect(tx.db.station.count()).resolves.toBe(0))),
  );
});

test("another program's table of the name `migrations` is left alone, and the queue gets a schema of its own", async () => {
  const { url, user, asOwner } = await databaseWith(
    `GRANT CREATE ON SCHEMA public TO $USER; CREATE TABLE migrations (name text)`,
  );
  await expect(on(url)).rejects.toThrow(`CREATE SCHEMA "public_railquota_jobs" AUTHORIZATION "${user}"`);
  await asOwner("CREATE SCHEMA public_railquota_jobs AUTHORIZATION $USER");
  expect(await usedSchema(url)).toBe("public");
  expect((await asOwner("SELECT FROM migrations")).rowCount).toBe(0);
});

test("data of 0.1.0 is not left behind for the schema that it ignored", async () => {
  const url = await newDatabase();
  await withClient(url, (client) => migrate(client, shippedMigrations().slice(0, 6)));
  await expect(on(`${url}?schema=quotas`)).rejects.toThrow("its data is in public");
  await on(`${url}?schema=public`);
});

test("a certificate that the server signed itself is refused with advice, and the advice works", async () => {
  const { url, certificate } = await encrypting(await newDatabase());
  const refused = await railquota(["user", "list"], { env: { DATABASE_URL: `${url}?sslmode=require` } });
  expect(refused.stderr).toMatch(
    /^error: .*self-signed certificate.*sslrootcert=FILE.*sslmode=no-verify.*\n$/,
  );
  const trusting = `${url}?sslmode=require&sslrootcert=${fileOf(certificate).path}`;
  await expect(on(trusting)).rejects.toThrow("give the host name that is on the certificate");
  for (const advised of [trusting.replace("127.0.0.1", "localhost"), `${url}?sslmode=no-verify`])
    expect((await on(advised, () => api.listTrains({}))).total).toBe(0);
});

test("a pooler works in session mode, and is refused in transaction mode before anything is written", async () => {
  const url = await newDatabase();
  await expect(on(await pooler(url, "transaction"))).rejects.toThrow("pool_mode to session");
  const tables = await withClient(url, (client) =>
    client.query("SELECT FROM pg_tables WHERE schemaname = 'public'"),
  );
  expect(tables.rowCount).toBe(0);
  expect(await usedSchema(await pooler(url, "session"))).toBe("public");
});
