import pg from "pg";
import { findQueue } from "@/lib/runtime/job-queue";
import { select, store, toJson, type Store, type Transaction } from "../db/database";
import { currentActor } from "../operation/actor";
import { uploadsId } from "../uploads/uploads";

/** A filter for the jobs that wait or are running. */
export const UNFINISHED = { status: { in: ["queued", "running"] } };

export const JOB_KINDS = [
  "plan",
  "outlook",
  "network",
  "preview",
  "import",
  "backtest",
  "prune",
  "notify",
] as const;
export type JobKind = (typeof JOB_KINDS)[number];

const KEEP_JOBS_MS = 86_400_000;

/** Each kind has its own queue, so that a preview never waits for a long import. Uploads are read on the machine that has them. */
export function queueName(kind: JobKind): string {
  return kind === "preview" || kind === "import" ? `${kind}-${uploadsId()}` : kind;
}

/** The job exists, and workers hear of it, only if the transaction commits. */
export async function enqueue(tx: Transaction, kind: JobKind, input: object): Promise<{ jobId: number }> {
  return { jobId: (await enqueueAll(tx, kind, [input]))[0]! };
}

export async function enqueueAll(
  tx: Transaction,
  kind: JobKind,
  inputs: readonly object[],
  runId?: number,
): Promise<number[]> {
  const jobs = await tx.db.job.createManyAndReturn({
    data: inputs.map((input) => ({
      kind,
      queue: queueName(kind),
      input: toJson(input),
      actor: toJson(currentActor()),
      runId,
    })),
    select: { id: true },
  });
  const ids = jobs.map(({ id }) => id);
  await dispatch(tx, ids);
  return ids;
}

/** The name of the schema that has graphile-worker's tables. */
export async function queueSchema({ sql }: Store): Promise<string> {
  return (await findQueue(sql))!.schema;
}

const MOST = 32_767;
const KEY = `j.queue || ' ' || j.id`;

/**
 * Hands jobs to graphile-worker, which decides who runs each and when. A job's record counts its own attempts. The parts of small runs go
 * first, and jobs of any other kind run one at a time. Without ids, it hands over those that wait but that the library has not got, as
 * after an upgrade or a restore.
 */
export async function dispatch(via: Store, ids?: readonly number[]): Promise<void> {
  const schema = pg.escapeIdentifier(await queueSchema(via));
  await via.sql.query(
    `SELECT ${schema}.add_job(j.queue, json_build_object('id', j.id), queue_name => nullif(j.queue, 'plan'), max_attempts => ${MOST},
       job_key => ${KEY}, job_key_mode => $2, priority => least(${MOST}, (SELECT count(*) FROM "Job" WHERE "runId" = j."runId"))::int)
     FROM "Job" j WHERE status IN ('queued', 'running') AND (j.id = ANY($1) OR $1 IS NULL AND NOT EXISTS (SELECT FROM ${schema}.jobs WHERE key = ${KEY}))
     ORDER BY j.id`,
    [ids, ids ? "replace" : "unsafe_dedupe"],
  );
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
