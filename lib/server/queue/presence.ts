import pg from "pg";
import { LOCKS } from "@/lib/runtime/locks";
import { select, store, type Store } from "../db/database";
import { queueSchema } from "./queue";

/** Shows other processes which of the queue's pools are alive here, by advisory locks that end with their connection. */
export class Presence {
  private holder: pg.PoolClient | undefined;
  private held = "";

  constructor(private readonly isWorker: boolean) {}

  /** Takes a new connection if the pools have changed, or the old one is lost or leads to a server that has become a standby. */
  async show(poolIds: readonly string[]): Promise<void> {
    const isSound = await this.holder
      ?.query<{ ok: boolean }>("SELECT NOT current_setting('transaction_read_only')::boolean AS ok")
      .then(
        ({ rows }) => rows[0]!.ok,
        () => false,
      );
    if (isSound && this.held === poolIds.join()) return;
    const old = this.holder;
    [this.holder, this.held] = [undefined, ""];
    try {
      this.holder = await store().sql.connect();
      await this.holder.query(
        `SELECT pg_advisory_lock_shared($1, key) FROM (SELECT hashtext(unnest($2::text[])) AS key UNION SELECT 0 WHERE $3) keys`,
        [LOCKS.worker, poolIds, this.isWorker],
      );
      this.held = poolIds.join();
    } finally {
      old?.release(true);
    }
  }

  end(): void {
    this.holder?.release(true);
    this.holder = undefined;
  }
}

/** Frees the jobs of pools whose lock has gone, which the library alone would do only after four hours. Gives how many pools that was. */
export async function freeAbandonedJobs(via: Store): Promise<number> {
  const schema = pg.escapeIdentifier(await queueSchema(via));
  // A new pool may take a job a moment before it has its lock.
  const dead = await select<{ id: string }>(
    via,
    `SELECT id FROM (SELECT DISTINCT locked_by AS id FROM ${schema}.jobs WHERE locked_at < now() - interval '1 second' OFFSET 0) pools
     WHERE pg_try_advisory_xact_lock($1, hashtext(id))`,
    [LOCKS.worker],
  );
  if (dead.length > 0)
    await via.sql.query(`SELECT ${schema}.force_unlock_workers($1)`, [dead.map(({ id }) => id)]);
  return dead.length;
}

export async function countWorkers(via: Store): Promise<number> {
  const [found] = await select<{ count: number }>(
    via,
    `SELECT count(*)::int FROM pg_locks l JOIN pg_database d ON d.oid = l.database
     WHERE datname = current_database() AND locktype = 'advisory' AND (classid, objid, objsubid) = ($1, 0, 2) AND granted`,
    [LOCKS.worker],
  );
  return found!.count;
}
