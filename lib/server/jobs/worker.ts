import type pg from "pg";
import { LOCKS } from "@/lib/runtime/locks";
import { log } from "@/lib/runtime/log";
import { runBacktest } from "../backtests/backtest-job";
import { settleLeftDepartures } from "../bookings/settle-bookings";
import { isDatabaseAway, select, store } from "../db/database";
import { refreshOutlooks } from "../fleet/refresh-fleet";
import { runImport, runPreview } from "../imports/import-jobs";
import { deliver, JOB_KINDS, openBoss, queueName, WAKE_CHANNEL } from "../queue/queue";
import { runJob, type JobHandlers } from "../queue/run-job";
import { planPart } from "../runs/plan-part";
import { runSchedules } from "../runs/run-schedules";
import { dropOldUploads } from "../uploads/uploads";

const HANDLERS: Required<JobHandlers> = {
  plan: planPart,
  outlook: refreshOutlooks,
  preview: runPreview,
  import: runImport,
  backtest: runBacktest,
};
const SWEEP_MS = 2000;
const KEEP_JOBS_MS = 86_400_000;

/** Takes jobs until the function that it gives is called. */
export async function startWorker(): Promise<() => Promise<void>> {
  const boss = await openBoss({ schedule: false, deleteAfterDays: 1 });
  const workers: string[] = [];
  const wake = (): void => workers.forEach((worker) => boss.notifyWorker(worker));
  // Two parts of a run at once, so that one is planned while Postgres reads or stores the other.
  for (const kind of [...JOB_KINDS, "plan"] as const) {
    const worker = await boss.work<{ id: number }>(queueName(kind), async ([message]) => {
      await runJob(message!.data.id, HANDLERS);
      wake();
    });
    workers.push(worker);
  }

  let listener: pg.PoolClient | undefined;
  async function sweep(): Promise<void> {
    if (!listener) {
      const client = (listener = await store().sql.connect());
      client.on("notification", wake).once("end", () => stopListening());
      await client.query(`LISTEN ${WAKE_CHANNEL}`);
    }
    await resendOrphans();
    await store().db.job.deleteMany({
      where: {
        runId: null,
        NOT: { kind: "backtest", status: "done" },
        finishedAt: { lt: new Date(Date.now() - KEEP_JOBS_MS) },
      },
    });
    dropOldUploads();
    await settleLeftDepartures();
    await runSchedules();
  }
  function stopListening(): void {
    const client = listener;
    listener = undefined;
    client?.release(true);
  }
  await sweep();
  log.debug("worker started");
  // While the database is away, each sweep fails, and the next tries again.
  let sweeping: Promise<unknown> | undefined;
  const sweeper = setInterval(() => {
    sweeping ??= sweep()
      .catch((error: unknown) => isDatabaseAway(error) || log.error({ error }, "sweep failed"))
      .finally(() => (sweeping = undefined));
  }, SWEEP_MS);
  return async () => {
    clearInterval(sweeper);
    await sweeping;
    stopListening();
    await boss.stop({ timeout: 1000 });
  };
}

/** pg-boss learns of a dead worker only when its job expires. A free lock tells at once. */
async function resendOrphans(): Promise<void> {
  const orphans = await select<{ id: number; queue: string }>(
    store(),
    `SELECT id, queue FROM "Job" j WHERE status IN ('queued', 'running') AND "createdAt" < now() - interval '2 seconds'
     AND id::text NOT IN (SELECT singleton_key FROM pgboss.job WHERE state = 'created' AND singleton_key IS NOT NULL)
       AND NOT EXISTS (SELECT FROM pg_locks l JOIN pg_database d ON d.oid = l.database WHERE d.datname = current_database() AND locktype = 'advisory' AND (classid, objid, objsubid) = ($1, j.id, 2))`,
    [LOCKS.job],
  );
  for (const { id, queue } of orphans) await deliver(store(), queue, id);
}
