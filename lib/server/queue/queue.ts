import PgBoss from "pg-boss";
import { store, toJson, type Store, type Transaction } from "../db/database";
import { currentActor } from "../operation/actor";
import { uploadsId } from "../uploads/uploads";

export const JOB_KINDS = ["plan", "outlook", "preview", "import", "backtest"] as const;
export type JobKind = (typeof JOB_KINDS)[number];

/** Tells idle workers of a new job at once, rather than at their next poll. */
export const WAKE_CHANNEL = "railquota_jobs";

/** Each kind has its own queue, so that a preview never waits for a long import. Uploads are read on the machine that has them. */
export function queueName(kind: JobKind): string {
  return kind === "preview" || kind === "import" ? `${kind}-${uploadsId()}` : kind;
}

function executor({ sql }: Store): PgBoss.Db {
  return { executeSql: (text, values) => sql.query(text, values) };
}

/** pg-boss on this process's pool, with its tables and queues in place. */
export async function openBoss(options: PgBoss.ConstructorOptions): Promise<PgBoss> {
  const boss = new PgBoss({ db: executor(store()), ...options }).on("error", () => {});
  await boss.start();
  // "short" keeps one waiting message for each job, however often it is sent.
  for (const name of JOB_KINDS.map(queueName))
    await boss.createQueue(name, { name, policy: "short", retryLimit: 0, expireInHours: 23 });
  return boss;
}

const senders = new WeakMap<object, Promise<PgBoss>>();

export async function deliver(via: Store, queue: string, id: number): Promise<void> {
  const { sql: pool } = store();
  if (!senders.has(pool)) senders.set(pool, openBoss({ supervise: false, schedule: false }));
  const boss = await senders.get(pool)!.catch((error: unknown) => {
    senders.delete(pool);
    throw error;
  });
  await boss.send(queue, { id }, { singletonKey: String(id), db: executor(via) });
  await via.sql.query(`NOTIFY ${WAKE_CHANNEL}`);
}

/** The job exists and is sent only if the transaction commits. */
export async function enqueue(
  tx: Transaction,
  kind: JobKind,
  input: object,
  runId?: number,
): Promise<{ jobId: number }> {
  const { id, queue } = await tx.db.job.create({
    data: { kind, queue: queueName(kind), input: toJson(input), actor: toJson(currentActor()), runId },
  });
  await deliver(tx, queue, id);
  return { jobId: id };
}
