import { randomUUID } from "node:crypto";
import { InputError, messageOf } from "@/lib/errors";
import { log } from "@/lib/runtime/log";
import { isDatabaseAway, isPassing, select, store, type Store } from "../db/database";
import { actAs, actorSchema } from "../operation/actor";
import { requireJobRights } from "./job-rights";
import type { JobKind } from "./queue";

export interface JobRun {
  /** Reports progress from 0 to 1. Throws once the job is cancelled. */
  progress: (share: number, stage?: string) => void;
  /** Marks the job done inside the transaction that stores its work, so that the two cannot part. Throws if its starter has lost the right to it. */
  finish: (via: Store, result: object) => Promise<void>;
}

/** It gets the job's input as it is stored, and parses it. */
type JobHandler = (input: unknown, job: JobRun) => Promise<object>;
export type JobHandlers = Partial<Record<JobKind, JobHandler>>;

const MAX_CRASHES = 3;
/** The library waits about e times longer after each, so five take a minute and a half, and fourteen more than a day. */
const MAX_ERRORS = { usual: 5, notify: 14 };
const PROGRESS_MS = 250;
const THIS_WORKER = randomUUID();

/** An SQL condition on a job, where $2 is this worker: another worker took it and never gave it back. */
const WAS_ABANDONED = `(status = 'running' AND worker IS DISTINCT FROM $2)`;

class Cancelled extends Error {}

/** For a job that failed for a reason outside RailQuota, and should be tried again. */
export class TryAgainError extends Error {}

/** Whether a worker has died while running a job. It may have been the cause. */
export async function hasCrashed(id: number): Promise<boolean> {
  return (
    (
      await select(store(), `SELECT FROM "Job" WHERE id = $1 AND (crashes > 0 OR ${WAS_ABANDONED})`, [
        id,
        THIS_WORKER,
      ])
    ).length > 0
  );
}

/**
 * Runs a job unless it is over, and throws if it should be tried again. Only its latest attempt can store anything, so it happens once
 * even if two workers think that it is theirs. When `stopping` resolves, it goes back to the queue at no cost to it.
 */
export async function runJob(id: number, handlers: JobHandlers, stopping?: Promise<void>): Promise<void> {
  const [job] = await select<
    Record<"attempts" | "errors" | "crashes", number> & { kind: JobKind; input: unknown; actor: unknown }
  >(
    store(),
    `UPDATE "Job" SET crashes = crashes + ${WAS_ABANDONED}::int, status = 'running', worker = $2, attempts = attempts + 1, progress = 0,
       "startedAt" = coalesce("startedAt", now())
     WHERE id = $1 AND status IN ('queued', 'running') RETURNING kind, input, attempts, errors, crashes, actor`,
    [id, THIS_WORKER],
  );
  if (!job) return;

  const update = async ({ sql }: Store, columns: string, ...values: unknown[]): Promise<boolean> =>
    (
      await sql.query(`UPDATE "Job" SET ${columns} WHERE id = $1 AND status = 'running' AND attempts = $2`, [
        id,
        job.attempts,
        ...values,
      ])
    ).rowCount === 1;
  const markDone = (via: Store, result: object): Promise<boolean> =>
    update(
      via,
      `status = 'done', progress = 1, result = $3, "finishedAt" = clock_timestamp()`,
      JSON.stringify(result),
    );

  let [isCancelled, reportedAt] = [false, 0];
  const run: JobRun = {
    progress(share, stage = "") {
      if (isCancelled) throw new Cancelled();
      if (performance.now() - reportedAt < PROGRESS_MS) return;
      reportedAt = performance.now();
      update(store(), "progress = $3, stage = $4", share, stage).then(
        (isRunning) => (isCancelled ||= !isRunning),
        () => {},
      );
    },
    async finish(via, result) {
      await requireJobRights(via, job.kind, actorSchema.nullable().parse(job.actor));
      if (!(await markDone(via, result))) throw new Cancelled();
    },
  };

  async function work(): Promise<void> {
    if (job!.crashes >= MAX_CRASHES)
      throw new InputError(
        `The worker died ${MAX_CRASHES} times while running this job, perhaps for lack of memory. Nothing was changed.`,
      );
    const actor = actorSchema.nullable().parse(job!.actor);
    await requireJobRights(store(), job!.kind, actor);
    await markDone(store(), await actAs(actor, () => handlers[job!.kind]!(job!.input, run)));
  }

  try {
    const isStopped = await Promise.race([
      work().then(() => false),
      ...(stopping ? [stopping.then(() => true)] : []),
    ]);
    if (!isStopped) return;
    isCancelled = true;
    await update(store(), `status = 'queued', progress = 0, stage = ''`);
  } catch (error) {
    // The job is not at fault, so this does not count against it.
    if (isDatabaseAway(error) && !(error instanceof TryAgainError)) {
      log.warn({ jobId: id, error }, "job interrupted");
      await update(store(), `status = 'queued', progress = 0`).catch(() => {});
      throw error;
    }
    const mayPass = error instanceof TryAgainError || isPassing(error);
    if (mayPass && job.errors + 1 < MAX_ERRORS[job.kind === "notify" ? "notify" : "usual"]) {
      log.warn({ jobId: id, error }, "job failed, and will be tried again");
      await update(
        store(),
        `status = 'queued', progress = 0, errors = errors + 1, stage = $3`,
        `Trying again after: ${messageOf(error)}`,
      );
      throw error;
    }
    if (!(error instanceof InputError || error instanceof Cancelled))
      log.error({ jobId: id, error }, "job failed");
    await update(store(), `status = 'failed', failure = $3, "finishedAt" = now()`, messageOf(error));
  }
}
