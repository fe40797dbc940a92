import { InputError, messageOf } from "@/lib/errors";
import { LOCKS } from "@/lib/runtime/locks";
import { log } from "@/lib/runtime/log";
import { isDatabaseAway, isDeadlock, select, store, type Store } from "../db/database";
import { actAs, actorSchema } from "../operation/actor";
import type { JobKind } from "./queue";

export interface JobRun {
  /** Reports progress from 0 to 1. Throws once the job is cancelled. */
  progress: (share: number, stage?: string) => void;
  /** Marks the job done inside the transaction that stores its work, so that the two cannot part. */
  finish: (via: Store, result: object) => Promise<void>;
}

/** It gets the job's input as it is stored, and parses it. */
type JobHandler = (input: unknown, job: JobRun) => Promise<object>;
export type JobHandlers = Partial<Record<JobKind, JobHandler>>;

const MAX_ATTEMPTS = 3;
const PROGRESS_MS = 250;

class Cancelled extends Error {}

/** Runs a job unless it is over or another worker has it. The lock ends with the connection, so a dead worker's job is free. */
export async function runJob(id: number, handlers: JobHandlers): Promise<void> {
  const holder = await store().sql.connect();
  try {
    const { rows } = await holder.query<{ isMine: boolean }>(
      'SELECT pg_try_advisory_lock($1, $2) AS "isMine"',
      [LOCKS.job, id],
    );
    if (rows[0]!.isMine) await runClaimed(id, handlers);
  } finally {
    holder.release(true);
  }
}

async function runClaimed(id: number, handlers: JobHandlers): Promise<void> {
  const [job] = await select<{ kind: JobKind; input: unknown; attempts: number; actor: unknown }>(
    store(),
    `UPDATE "Job" SET status = 'running', attempts = attempts + 1, progress = 0, "startedAt" = coalesce("startedAt", now()) WHERE id = $1 AND status IN ('queued', 'running') RETURNING kind, input, attempts, actor`,
    [id],
  );
  if (!job) return;
  const update = async ({ sql }: Store, columns: string, ...values: unknown[]): Promise<boolean> =>
    (await sql.query(`UPDATE "Job" SET ${columns} WHERE id = $1 AND status = 'running'`, [id, ...values]))
      .rowCount === 1;
  const markDone = (via: Store, result: object): Promise<boolean> =>
    update(
      via,
      `status = 'done', progress = 1, result = $2, "finishedAt" = clock_timestamp()`,
      JSON.stringify(result),
    );

  let [isCancelled, reportedAt] = [false, 0];
  const run: JobRun = {
    progress(share, stage = "") {
      if (isCancelled) throw new Cancelled();
      if (Date.now() - reportedAt < PROGRESS_MS) return;
      reportedAt = Date.now();
      update(store(), "progress = $2, stage = $3", share, stage).then(
        (isRunning) => (isCancelled = !isRunning),
        () => {},
      );
    },
    async finish(via, result) {
      if (!(await markDone(via, result))) throw new Cancelled();
    },
  };
  try {
    if (job.attempts > MAX_ATTEMPTS)
      throw new InputError(
        `The worker stopped ${MAX_ATTEMPTS} times while running this job. Nothing was changed.`,
      );
    await markDone(
      store(),
      await actAs(actorSchema.nullable().parse(job.actor), () => handlers[job.kind]!(job.input, run)),
    );
  } catch (error) {
    // The job is not at fault. Once its lock is free, a worker takes it again.
    if (isDatabaseAway(error) || isDeadlock(error)) return log.warn({ jobId: id, error }, "job interrupted");
    if (!(error instanceof InputError || error instanceof Cancelled))
      log.error({ jobId: id, error }, "job failed");
    await update(store(), `status = 'failed', failure = $2, "finishedAt" = now()`, messageOf(error));
  }
}
