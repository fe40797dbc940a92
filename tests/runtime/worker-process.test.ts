import { fork } from "node:child_process";
import { once } from "node:events";
import { withClient } from "@/lib/runtime/open-database";
import { superviseWorker } from "@/lib/runtime/worker-process";
import * as api from "@/lib/server/operations";
import { startCommand } from "../support/command";
import { newDatabase, rows, withTestDatabase } from "../support/database";
import { until } from "../support/imports";
import { addPaperTrain } from "../support/network";
import { breakableLink } from "../support/stand-ins";

const database = withTestDatabase();

async function startRun() {
  await addPaperTrain();
  const { id } = await api.startRun({ from: "2030-01-01", to: "2030-01-03", rule: "cea" });
  return async () => (await api.getRun({ id })).review?.totals.plans;
}

test("a worker whose parent has gone before it has loaded stops by itself", async () => {
  const env = { ...process.env, NODE_OPTIONS: "", DATABASE_URL: await newDatabase() };
  const worker = fork("bin/railquota.js", ["worker"], { env, execArgv: [], stdio: "ignore" });
  worker.disconnect();
  expect(await once(worker, "exit")).toEqual([0, null]);
});

test("a worker that starts while the database is away is started again", async () => {
  const link = await breakableLink(database.url);
  link.break();
  const plansMade = await startRun();
  const stop = superviseWorker(link.url);
  await until(() => link.turnedAway > 0);
  link.isUp = true;
  expect(await until(plansMade).finally(stop)).toBe(3);
});

test("a worker outlives a restart of the database during a job, and finishes the job", async () => {
  const link = await breakableLink(database.url);
  const plansMade = await startRun();
  const { child, ended } = await withClient(database.url, async (client) => {
    await client.query(`BEGIN; LOCK TABLE "PlanBasis" IN SHARE MODE`);
    const worker = startCommand(["worker"], { env: { DATABASE_URL: link.url } });
    const waiting = `SELECT FROM pg_locks WHERE relation = '"PlanBasis"'::regclass AND NOT granted
      AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;
    await until(async () => (await rows(waiting)).length > 0);
    link.break();
    await until(() => link.turnedAway > 10 || worker.child.exitCode !== null);
    return worker;
  });
  link.isUp = true;
  expect(await until(async () => child.exitCode ?? plansMade())).toBe(3);
  expect(await rows(`SELECT attempts FROM "Job"`)).toEqual([{ attempts: 2 }]);
  child.kill();
  expect((await ended).status).toBe(0);
});
