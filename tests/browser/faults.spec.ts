import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "@playwright/test";
import pg from "pg";
import { withClient } from "@/lib/runtime/open-database";
import { newDataFolder, removeFolder, startApplication } from "../support/application";
import { emptyTables } from "../support/empty-tables";

// Real processes are killed while a transaction is certain to be open: a trigger holds it at a lock until then.
const LOCK = 4242;
const RUN = { from: "2030-01-01", to: "2030-01-20", rule: "cea" };

let folder, app, databaseUrl;
const pidFile = () => readFileSync(join(folder, "postgres-18", "postmaster.pid"), "utf8").split("\n");
const rows = (sql) => withClient(databaseUrl, async (client) => (await client.query(sql)).rows);
const count = async (from) => (await rows(`SELECT count(*)::int FROM ${from}`))[0].count;
const eventually = (read, expected) =>
  expect.poll(() => read().catch((error) => error.message), { timeout: 90_000 }).toEqual(expected);
const health = async () => (await fetch(`${app.address}/api/health`)).status;

async function start() {
  app = await startApplication(folder, { RAILQUOTA_LOG: "debug" });
  databaseUrl = `postgresql://railquota:${readFileSync(join(folder, "postgres-18", "railquota.password"), "utf8")}@127.0.0.1:${pidFile()[3]}/postgres`;
}

const killedWorkers = new Set();

/** The worker that is alive, once it has started. */
async function workerId() {
  const living = () =>
    [...app.printed().matchAll(/"pid":(\d+).*worker started/g)]
      .map(([, pid]) => Number(pid))
      .findLast((pid) => !killedWorkers.has(pid));
  await expect.poll(living).toBeDefined();
  return living();
}

const KILLS = {
  async app() {
    for (const pid of [await workerId(), app.child.pid]) process.kill(pid, "SIGKILL");
    await app.ended;
    await start();
  },
  async worker() {
    const pid = await workerId();
    process.kill(pid, "SIGKILL");
    killedWorkers.add(pid);
  },
  async postgres() {
    const backends = await rows("SELECT pid FROM pg_stat_activity WHERE wait_event = 'advisory'");
    for (const pid of [Number(pidFile()[0]), ...backends.map((backend) => backend.pid)])
      process.kill(pid, "SIGKILL");
    await sleep(100);
  },
};

/** Starts some work, and kills a process once the work has written to a table but not committed. */
async function killDuring(victim, table, begin) {
  await rows(`CREATE OR REPLACE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_advisory_xact_lock_shared(${LOCK}); RETURN NULL; END';
    CREATE OR REPLACE TRIGGER hold AFTER INSERT ON "${table}" EXECUTE FUNCTION hold()`);
  const holder = new pg.Client(databaseUrl).on("error", () => {});
  await holder.connect();
  await holder.query(`SELECT pg_advisory_lock(${LOCK})`);
  const begun = begin().catch((error) => error);
  await eventually(async () => (await count(`pg_locks WHERE objid = ${LOCK} AND NOT granted`)) > 0, true);
  await KILLS[victim]();
  await holder.end();
  await eventually(health, 200);
  await eventually(() => rows(`DROP FUNCTION hold CASCADE`), []);
  return begun;
}

async function upload(path) {
  const response = await fetch(`${app.address}/api/v1/uploads?name=${path}`, {
    method: "POST",
    body: readFileSync(`examples/${path}`),
  });
  return { upload: (await response.json()).id };
}

const importExamples = async () =>
  app.api("POST", "/imports", { files: [await upload("stops.csv"), await upload("demand.csv")] });
const statusOf = (path) => async () => (await app.api("GET", path)).status;

test.beforeAll(async () => {
  folder = newDataFolder();
  await start();
});
test.beforeEach(() => withClient(databaseUrl, emptyTables));
test.afterAll(async () => {
  await app.stop();
  removeFolder(folder);
});

for (const victim of ["app", "worker", "postgres"]) {
  test(`an import, a batch and a publish are each whole or absent after kill -9 of the ${victim}`, async () => {
    await killDuring(victim, "Demand", importExamples);
    await eventually(statusOf("/jobs/1"), "done");
    expect([await count(`"Import"`), await rows(`SELECT sum(total) FROM "Demand"`)]).toEqual([
      2,
      [{ sum: 7500 }],
    ]);

    await killDuring(victim, "Plan", () => app.api("POST", "/runs", RUN));
    await eventually(statusOf("/runs/1"), "ready");
    expect(
      await rows(`SELECT count(*)::int AS plans, count(DISTINCT date)::int AS dates FROM "Plan"`),
    ).toEqual([{ plans: 20, dates: 20 }]);
    expect(await count(`"Job" WHERE attempts = 2`)).toBe(2);

    // The worker has no part in a publish, so only there does it go through.
    const outcome = await killDuring(victim, "Publication", () => app.api("POST", "/runs/1/publish"));
    const published = victim === "worker" ? 20 : 0;
    expect([
      outcome instanceof Error,
      await count(`"Plan" WHERE status = 'published'`),
      await count(`"Publication"`),
    ]).toEqual([victim !== "worker", published, published]);
    if (victim !== "worker") expect(await app.api("POST", "/runs/1/publish")).toEqual({ published: 20 });
  });
}

const sales = (date) =>
  ["a", "b"].map((reference) => ({
    reference,
    train: "G1",
    date,
    origin: "Shanghai",
    destination: "Beijing",
    passengers: 250,
    bookedOn: "2025-01-01",
  }));
const book = (...dates) => app.api("POST", "/bookings/events", { events: dates.flatMap(sales) });
const inForce = async () => [
  await app.api("GET", "/exports/plans"),
  await app.api("GET", "/publications"),
  await count(`"AuditEntry" WHERE action IN ('withdrew', 'rolled back')`),
];

async function publishSeason() {
  await importExamples();
  await eventually(statusOf("/jobs/1"), "done");
  await app.api("POST", "/runs", RUN);
  await eventually(statusOf("/runs/1"), "ready");
  await app.api("POST", "/runs/1/publish");
}

for (const victim of ["app", "postgres"]) {
  test(`bookings, planning again and a withdrawal are each whole or absent after kill -9 of the ${victim}`, async () => {
    test.slow();
    await publishSeason();
    const booking = () => book("2030-01-02", "2030-01-03");
    expect(await killDuring(victim, "BookingEvent", booking)).toBeInstanceOf(Error);
    expect(await count(`"BookingEvent"`)).toBe(0);
    expect([await booking(), await booking()]).toEqual([
      { changed: 2, unchanged: 0 },
      { changed: 0, unchanged: 2 },
    ]);

    const first = await inForce();

    // After a crash, Postgres skips some numbers.
    const { id } = await killDuring(victim, "Plan", () => app.api("POST", "/runs", RUN));
    await eventually(statusOf(`/runs/${id}`), "ready");
    expect(await inForce()).toEqual(first);
    expect(await app.api("POST", `/runs/${id}/publish`)).toEqual({ published: 2 });

    // A plan and a run leave force by the same code, so each victim gets one of them.
    const endings = [`/runs/${id}/roll-back`, "/plans/1/withdraw"];
    const second = await inForce();
    const ending = () => app.api("POST", endings[Number(victim === "app")]);
    expect(await killDuring(victim, "Publication", ending)).toBeInstanceOf(Error);
    expect(await inForce()).toEqual(second);
    await app.api("POST", endings[0]);
    // The two plans that come back keep only their limits, since the bookings have passed their quotas.
    const unbooked = ([file]) => file.split("\n").filter((line) => !/2030-01-0[23]/.test(line));
    expect(unbooked(await inForce())).toEqual(unbooked(first));
    expect(await count(`"Plan" WHERE status = 'published' AND "runId" = 1`)).toBe(20);
    await app.api("POST", endings[1]);
    expect(await count(`"Plan" WHERE status = 'published'`)).toBe(19);
  });
}

test("planning again, and bookings that become history, each happen once after kill -9 of the worker", async () => {
  await publishSeason();
  await book("2030-01-02", "2030-01-03");
  await killDuring("worker", "Plan", () => app.api("POST", "/runs", RUN));
  await eventually(statusOf("/runs/2"), "ready");
  expect((await app.api("GET", "/runs/2")).review.totals).toMatchObject({ plans: 20, unchanged: 18 });

  await killDuring("worker", "Demand", () => book("2025-04-01"));
  await eventually(() => rows(`SELECT total FROM "Demand" WHERE date = '2025-04-01'`), [{ total: 500 }]);
  expect(await count(`"Import" WHERE kind = 'bookings'`)).toBe(1);
});

test("while the database is away the API says so, and it comes back by itself", async () => {
  await app.api("POST", "/stations", { name: "Kept" });
  process.kill(Number(pidFile()[0]), "SIGINT");
  await expect.poll(health, { intervals: [10] }).toBe(503);
  await eventually(async () => (await app.api("GET", "/stations")).total, 1);
});

test("a second start on the same data folder shares the database, and its end does not stop the first", async () => {
  const second = await startApplication(folder);
  await second.api("POST", "/stations", { name: "Shared" });
  await second.stop();
  expect((await app.api("GET", "/stations")).items[0].name).toBe("Shared");
});
