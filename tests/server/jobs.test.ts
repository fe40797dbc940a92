import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "@/lib/errors";
import { QUEUE_VERSION } from "@/lib/runtime/job-queue";
import { withClient } from "@/lib/runtime/open-database";
import { transaction } from "@/lib/server/db/database";
import * as api from "@/lib/server/operations";
import { enqueueAll } from "@/lib/server/queue/queue";
import { runJob } from "@/lib/server/queue/run-job";
import { takeJobs } from "@/lib/server/queue/take-jobs";
import { planPart } from "@/lib/server/runs/plan-part";
import { rows, withTestDatabase } from "../support/database";
import { until } from "../support/imports";
import { addPaperTrain } from "../support/network";

const database = withTestDatabase();

const stops = [];
afterEach(() => Promise.all(stops.splice(0).map((stop) => stop())));

async function start(plan, atOnce = 2) {
  const stop = await takeJobs({ plan }, [{ kinds: ["plan"], atOnce }]);
  let stopped;
  stops.push(() => (stopped ??= stop()));
  return stops.at(-1);
}

const add = (...inputs) => transaction((tx) => enqueueAll(tx, "plan", inputs));
const jobs = () => rows(`SELECT status, attempts, errors, crashes, failure FROM "Job" ORDER BY id`);
const allOver = () =>
  until(async () => (await jobs()).every(({ status }) => status === "done" || status === "failed"));
const never = () => new Promise(() => {});
const DAY = { from: "2030-01-01", to: "2030-01-01", rule: "cea" };

test("the queue's tables are those of the library that is installed", () => {
  expect(JSON.parse(readFileSync("node_modules/graphile-worker/package.json", "utf8")).version).toBe(
    QUEUE_VERSION,
  );
});

test("a part that meets a statement timeout is tried again, and a user's mistake is not", async () => {
  let tries = 0;
  await add({ isSlow: true }, {});
  await start(async ({ isSlow }) => {
    if (!isSlow) throw new InputError("No such thing.");
    if (tries++ === 0)
      await transaction((tx) =>
        tx.db
          .$executeRawUnsafe("SET LOCAL statement_timeout = 1")
          .then(() => tx.db.$executeRawUnsafe("SELECT pg_sleep(1)")),
      );
    return {};
  });
  await allOver();
  expect(await jobs()).toMatchObject([
    { status: "done", errors: 1 },
    { status: "failed", attempts: 1, failure: "No such thing." },
  ]);
});

test("an error that does not pass fails the job in the end, with its reason", async () => {
  const [id] = await add({});
  const timeOut = () => rows("SET LOCAL statement_timeout = 1; SELECT pg_sleep(1)");
  for (let turn = 0; turn < 4; turn++)
    await expect(runJob(id, { plan: timeOut })).rejects.toThrow("statement timeout");
  await runJob(id, { plan: timeOut });
  expect(await jobs()).toMatchObject([
    { status: "failed", failure: expect.stringContaining("statement timeout") },
  ]);
});

test("clean restarts cost a job nothing", async () => {
  await add({});
  for (let restart = 1; restart <= 4; restart++) {
    const stop = await start(never);
    await until(async () => (await jobs())[0].attempts === restart);
    await stop();
  }
  await start(async () => ({}));
  await allOver();
  expect(await jobs()).toMatchObject([{ status: "done", crashes: 0, errors: 0 }]);
});

/** Leaves jobs as a worker that died would. */
async function abandon(ids, crashes = 0) {
  await rows(`UPDATE "Job" SET status = 'running', worker = 'dead', crashes = $2 WHERE id = ANY($1)`, [
    ids,
    crashes,
  ]);
  await rows(
    `UPDATE _private_jobs SET locked_by = 'pool-dead', locked_at = now() - interval '5 seconds' WHERE (payload ->> 'id')::int = ANY($1)`,
    [ids],
  );
}

test("the jobs of a dead worker are free within seconds, and each is tried again alone", async () => {
  await abandon(await add({ crashed: true }, { crashed: true }));
  await add({}, {}, {}, {});
  let running = 0;
  const company = [];
  await start(async ({ crashed = false }) => {
    let most = ++running;
    for (let turn = 0; turn < 10; turn++) most = Math.max(most, await sleep(30).then(() => running));
    running -= 1;
    company.push([crashed, most]);
    return {};
  });
  await allOver();
  expect(company.filter(([crashed]) => crashed)).toEqual([
    [true, 1],
    [true, 1],
  ]);
  expect(company).toContainEqual([false, 2]);
});

test("a job that keeps killing its worker is given up", async () => {
  await abandon(await add({}), 2);
  await start(never);
  await allOver();
  expect((await jobs())[0].failure).toContain("died 3 times");
});

test("of two workers that both take a job for theirs, only the later stores anything", async () => {
  await addPaperTrain();
  await api.startRun(DAY);
  await runJob(1, { plan: (part, job) => runJob(1, { plan: planPart }).then(() => planPart(part, job)) });
  expect([await rows(`SELECT FROM "Plan"`), await jobs()]).toMatchObject([
    { length: 1 },
    [{ status: "done" }],
  ]);
});

test("a small run goes before a large one that was started earlier", async () => {
  const runOf = (parts) =>
    transaction(async (tx) => {
      const { id } = await tx.db.run.create({ data: { name: "", request: {}, actor: {} } });
      await enqueueAll(tx, "plan", Array(parts).fill({ parts }), id);
    });
  await runOf(46);
  await runOf(1);
  const order = [];
  await start(async ({ parts }) => order.push(parts) && {}, 1);
  await allOver();
  expect([order[0], order.length]).toEqual([1, 47]);
});

test("jobs that release 0.2.0 left waiting still run", async () => {
  await rows(
    `INSERT INTO "Job" (kind, queue, input, status) VALUES ('plan', 'plan', '{}', 'queued'), ('plan', 'plan', '{}', 'running')`,
  );
  await start(async () => ({}));
  await allOver();
  expect(await jobs()).toMatchObject([{ status: "done" }, { status: "done" }]);
});

test("a job goes on after every connection is lost in its middle", async () => {
  let tries = 0;
  await add({});
  await start(async () => {
    if (tries++ > 0) return {};
    const cut = `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()`;
    await transaction((tx) =>
      withClient(database.url, (client) => client.query(cut)).then(() => tx.sql.query("SELECT pg_sleep(1)")),
    );
  });
  await until(() =>
    jobs().then(
      ([{ status }]) => status === "done",
      () => false,
    ),
  );
  expect(await jobs()).toMatchObject([{ crashes: 0, errors: 0 }]);
});
