import { LOCKS } from "@/lib/runtime/locks";
import { select, store, toJson, type Store, type Transaction } from "../db/database";
import { currentActor } from "../operation/actor";
import { uploadsId } from "../uploads/uploads";

export const JOB_KINDS = ["plan", "outlook", "preview", "import", "backtest", "prune"] as const;
export type JobKind = (typeof JOB_KINDS)[number];

/** Tells idle workers of a new job at once, rather than at their next poll. */
export const WAKE_CHANNEL = "railquota_jobs";

const KEEP_JOBS_MS = 86_400_000;

/** Each kind has its own queue, so that a preview never waits for a long import. Uploads are read on the machine that has them. */
export function queueName(kind: JobKind): string {
  return kind === "preview" || kind === "import" ? `${kind}-${uploadsId()}` : kind;
}

/** The job exists, and workers hear of it, only if the transaction commits. */
export async function enqueue(
  tx: Transaction,
  kind: JobKind,
  input: object,
  runId?: number,
): Promise<{ jobId: number }> {
  const { id } = await tx.db.job.create({
    data: { kind, queue: queueName(kind), input: toJson(input), actor: toJson(currentActor()), runId },
  });
  await tx.sql.query(`NOTIFY ${WAKE_CHANNEL}`);
  return { jobId: id };
}

/** The oldest job of a queue that is not over and that no worker holds. So it may be one whose worker has died. */
export async function nextJob(via: Store, queue: string): Promise<number | undefined> {
  const [job] = await select<{ id: number }>(
    via,
    `SELECT id FROM "Job" WHERE queue = $1 AND status IN ('queued', 'running') AND id NOT IN (
       SELECT objid::int FROM pg_locks l JOIN pg_database d ON d.oid = l.database
       WHERE datname = current_database() AND locktype = 'advisory' AND classid = $2 AND objsubid = 2)
     ORDER BY id LIMIT 1`,
    [queue, LOCKS.job],
  );
  return job?.id;
}

export async function isPlanning(via: Store): Promise<boolean> {
  return (
    (await select(via, `SELECT FROM "Job" WHERE status IN ('queued', 'running') AND kind = 'plan' LIMIT 1`))
      .length > 0
  );
}

/** The parts of a run and finished backtests hold results that the screens show, and stay until they are pruned. */
export async function dropOldJobs(): Promise<void> {
  await store().db.job.deleteMany({
    where: {
      runId: null,
      NOT: { kind: "backtest", status: "done" },
      finishedAt: { lt: new Date(Date.now() - KEEP_JOBS_MS) },
    },
  });
}
