import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import { log } from "@/lib/runtime/log";
import { runBacktest } from "../backtests/backtest-job";
import { settleLeftDepartures } from "../bookings/settle-bookings";
import { isDatabaseAway, store } from "../db/database";
import { refreshFleetPart } from "../fleet/refresh-fleet";
import { runImport, runPreview } from "../imports/import-jobs";
import { startDay } from "../in-force/start-day";
import { dropOldJobs, isPlanning, JOB_KINDS, nextJob, queueName, WAKE_CHANNEL } from "../queue/queue";
import { runJob, type JobHandlers } from "../queue/run-job";
import { planPart } from "../runs/plan-part";
import { runSchedules } from "../runs/run-schedules";
import { refreshStandings } from "../standings/refresh-standings";
import { prune } from "../upkeep/prune";
import { startDuePrune } from "../upkeep/retention";
import { dropOldUploads } from "../uploads/uploads";

const HANDLERS: Required<JobHandlers> = {
  plan: planPart,
  outlook: refreshFleetPart,
  preview: runPreview,
  import: runImport,
  backtest: runBacktest,
  prune: () => prune({}),
};
const CHORES = [dropOldJobs, dropOldUploads, startDay, settleLeftDepartures, runSchedules, startDuePrune];
const SWEEP_MS = 2000;
const STOP_MS = 1000;

/** Takes jobs until the function that it gives is called. */
export async function startWorker(): Promise<() => Promise<void>> {
  let isStopping = false;
  const idle: (() => void)[] = [];
  const wake = (): void => idle.splice(0).forEach((resume) => resume());

  async function serve(work: () => Promise<unknown>): Promise<void> {
    while (!isStopping) {
      // Asked for first, so that word of a job that comes meanwhile is not missed.
      const woken = new Promise<void>((resume) => idle.push(resume));
      await attempt(work);
      await woken;
    }
  }

  async function takeJobs(queue: string): Promise<void> {
    for (let id; !isStopping && (id = await nextJob(store(), queue));) await runJob(id, HANDLERS);
  }

  // A run changes the standings of all that it plans, so they wait for its end.
  const keepStandings = (): Promise<number> =>
    refreshStandings(async () => !isStopping && !(await isPlanning(store())));

  let listener: pg.PoolClient | undefined;
  async function listen(): Promise<void> {
    if (listener) return;
    const client = (listener = await store().sql.connect());
    client.on("notification", wake).once("end", stopListening);
    await client.query(`LISTEN ${WAKE_CHANNEL}`);
  }
  function stopListening(): void {
    const client = listener;
    listener = undefined;
    client?.release(true);
  }

  async function sweep(): Promise<void> {
    for (const chore of [listen, ...CHORES]) await attempt(chore);
  }

  // Two parts of a run at once, so that one is planned while Postgres reads or stores the other.
  const queues = [...JOB_KINDS, "plan" as const].map(queueName);
  const serving = [...queues.map((queue) => serve(() => takeJobs(queue))), serve(keepStandings)];
  await sweep();
  log.debug("worker started");
  let sweeping: Promise<void> | undefined;
  const sweeper = setInterval(() => {
    // Nothing announces a job whose worker has died.
    wake();
    sweeping ??= sweep().finally(() => (sweeping = undefined));
  }, SWEEP_MS);

  return async () => {
    isStopping = true;
    clearInterval(sweeper);
    wake();
    await sweeping;
    stopListening();
    await Promise.race([Promise.all(serving), sleep(STOP_MS, undefined, { ref: false })]);
  };
}

/** No failure ends the worker or holds up its other work. Whatever failed is tried again at the next sweep. */
async function attempt(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    log[isDatabaseAway(error) ? "debug" : "error"]({ error }, "worker failed, and will try again");
  }
}
