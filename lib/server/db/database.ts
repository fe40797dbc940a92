import { AsyncLocalStorage } from "node:async_hooks";
import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import type { Clock } from "@/lib/clock";
import { codeOf, ConflictError, InputError, messageOf } from "@/lib/errors";
import { clientConfig, prepareSession, schemaIn } from "@/lib/runtime/connection";
import { LOCKS } from "@/lib/runtime/locks";
import { APPLICATION_NAME } from "@/lib/runtime/settings";
import { PrismaClient, type Prisma } from "../generated/client";
import { dropReadOnlyConnections } from "./drop-read-only";
import { loadClock } from "./load-clock";

/** Prisma for ordinary work; plain SQL for bulk arrays. */
export interface Store {
  db: Prisma.TransactionClient;
  sql: Pick<pg.ClientBase, "query">;
}

/** A store at one moment. Whatever asks which departures have left needs one. */
export interface Snapshot extends Store {
  clock: Clock;
}

/** Here `db` and `sql` share one connection, so COPY commits or rolls back with the rest. */
export interface Transaction extends Snapshot {
  sql: pg.ClientBase;
}

interface Connection {
  pool: pg.Pool;
  /** For a transaction that reads what is committed. It must not wait for the pool, which those who wait for its locks may have emptied. */
  sidePool: pg.Pool;
  prisma: PrismaClient;
  lent: AsyncLocalStorage<{ client?: pg.PoolClient }>;
  beforeCommit: (tx: Transaction) => Promise<void>;
}

const DAY_MS = 86_400_000;

let open: Connection | undefined;

function newPool(url: string, max: number, settings: Record<string, string> = {}): pg.Pool {
  const pool = new pg.Pool({
    ...clientConfig(url),
    max,
    connectionTimeoutMillis: 30_000,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- The pool awaits it, though its types do not say so.
    onConnect: (client) => prepareSession(client, url, { application_name: APPLICATION_NAME, ...settings }),
  });
  // A connection that breaks fails its query. The pool then replaces it.
  pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));
  return pool;
}

/** `beforeCommit` ends every transaction that is not a snapshot. Use `connect`, which supplies it. */
export function openPool(url: string, beforeCommit: Connection["beforeCommit"]): void {
  const lent: Connection["lent"] = new AsyncLocalStorage();
  // A worker needs one for each job that it runs, three for its queue, and a few more.
  const pool = newPool(url, 15);
  dropReadOnlyConnections(pool);
  // Prisma does not show a transaction's connection, so its view of the pool notes which one it borrows.
  const watched = Object.create(pool, {
    query: { value: pool.query.bind(pool) },
    connect: { value: async () => (lent.getStore()!.client = await pool.connect()) },
  }) as pg.Pool;
  open = {
    pool,
    sidePool: newPool(url, 1, { lock_timeout: "30s" }),
    lent,
    beforeCommit,
    prisma: new PrismaClient({ adapter: new PrismaPg(watched, { schema: schemaIn(url) }) }),
  };
}

export async function disconnect(): Promise<void> {
  const closing = open;
  open = undefined;
  await closing?.prisma.$disconnect();
  await Promise.all([closing?.pool.end(), closing?.sidePool.end()]);
}

function connection(): Connection {
  if (!open) throw new Error("The database is not open");
  return open;
}

/** For single reads. Writes go through `transaction`. */
export function store(): Store & { sql: pg.Pool } {
  return { db: connection().prisma, sql: connection().pool };
}

/** The same, for use inside a transaction. Only its `sql` is sure not to wait for a connection. */
export function committedStore(): Store {
  return { db: connection().prisma, sql: connection().sidePool };
}

const discarded = new WeakSet<Transaction>();

/** Makes a transaction roll back when its work returns, and still give that work's result. */
export function discard(tx: Transaction): void {
  discarded.add(tx);
}

class Discarded<Result> extends Error {
  constructor(readonly result: Result) {
    super();
  }
}

/** With `snapshot`, every read sees the data as it was at the first. */
export function transaction<Result>(
  run: (tx: Transaction) => Promise<Result>,
  { snapshot = false } = {},
): Promise<Result> {
  const { prisma, lent, beforeCommit } = connection();
  const loan: { client?: pg.PoolClient } = {};
  const options = {
    timeout: DAY_MS,
    maxWait: 30_000,
    isolationLevel: snapshot ? "RepeatableRead" : "ReadCommitted",
  } as const;
  async function runWith(db: Prisma.TransactionClient): Promise<Result> {
    const sql = loan.client!;
    const tx = { db, sql, clock: await loadClock({ sql }) };
    const result = await run(tx);
    if (discarded.has(tx)) throw new Discarded(result);
    if (!snapshot) await beforeCommit(tx);
    return result;
  }
  return lent
    .run(loan, () => prisma.$transaction(runWith, options))
    .catch((error: unknown) => {
      if (error instanceof Discarded) return error.result as Result;
      throw error;
    });
}

/**
 * Holds an advisory lock across several transactions. Its own connection touches no table, since Postgres could not see a deadlock
 * that ran through both. Undefined if another has the lock, unless this one `waits`.
 */
export async function underLock<Result>(
  key: [kind: number, id: number],
  waits: boolean,
  work: () => Promise<Result>,
): Promise<Result | undefined> {
  const holder = await connection().pool.connect();
  try {
    await holder.query("BEGIN");
    const { rows } = await holder.query<{ isHeld: unknown }>(
      `SELECT pg_${waits ? "" : "try_"}advisory_xact_lock($1, $2) AS "isHeld"`,
      key,
    );
    return rows[0]!.isHeld === false ? undefined : await work();
  } finally {
    await holder.query("ROLLBACK").then(
      () => holder.release(),
      () => holder.release(true),
    );
  }
}

/** Changes to stations, routes, trains and imported data take turns. A person at a form is not kept waiting. */
export async function lockNetwork({ sql }: Transaction, { patient = false } = {}): Promise<void> {
  await sql.query(`SET LOCAL lock_timeout = ${patient ? 0 : 10_000}`);
  await sql.query("SELECT pg_advisory_xact_lock($1)", [LOCKS.network]).catch((error: unknown) => {
    throw codeOf(error) === "55P03"
      ? new ConflictError("An import is running. Try again when it has finished.")
      : error;
  });
  await sql.query("SET LOCAL lock_timeout = 0");
}

/** For a chore, which can wait for its next turn while an import runs. */
export async function tryLockNetwork(tx: Transaction): Promise<boolean> {
  const [lock] = await select<{ isFree: boolean }>(tx, `SELECT pg_try_advisory_xact_lock($1) AS "isFree"`, [
    LOCKS.network,
  ]);
  return lock!.isFree;
}

/** Whether it cannot be reached, or takes no writes, as Node.js, Postgres, its driver and Prisma each tell of it. */
export function isDatabaseAway(error: unknown): boolean {
  if (error instanceof InputError) return false;
  return (
    /^(ECONN|EPIPE|ETIMEDOUT|08|57P0|25006|P10(01|02|08|17)|P2028)/.test(codeOf(error) ?? "") ||
    /connection (terminated|error)|terminating connection|timeout exceeded|database system is|read-only transaction/i.test(
      messageOf(error),
    )
  );
}

export async function select<Row extends object>(
  { sql }: Store,
  text: string,
  values: unknown[] = [],
): Promise<Row[]> {
  return (await sql.query<Row>(text, values)).rows;
}

/** Prisma types a JSON column loosely, and wants plain values back. */
export function toJson(value: object): Prisma.InputJsonValue {
  return value;
}

/** Changes to which plans are in force take turns. */
export async function lockPublishing({ sql }: Transaction): Promise<void> {
  await sql.query("SELECT pg_advisory_xact_lock($1)", [LOCKS.publishing]);
}

/** Changes to one train's bookings, inputs and plans in force take turns. Locking in one order keeps two writers from waiting for each other. */
export async function lockTrains({ sql }: Transaction, trainIds: readonly number[]): Promise<void> {
  await sql.query(`SELECT FROM "Train" WHERE id = ANY($1) ORDER BY id FOR NO KEY UPDATE`, [trainIds]);
}

/** Postgres ends one of two transactions that wait for each other. Nothing of it is left, so it can be run again. */
export function isDeadlock(error: unknown): boolean {
  return !(error instanceof InputError) && (codeOf(error) === "40P01" || /deadlock/i.test(messageOf(error)));
}

/** Whether the same work may well succeed later: it met a time limit, a lock, or a server that was short of something. */
export function isPassing(error: unknown): boolean {
  if (error instanceof InputError) return false;
  return (
    /^(40|5[3578]|P20(24|34))/.test(codeOf(error) ?? "") ||
    /deadlock|canceling statement|no space left|out of memory|too many clients/i.test(messageOf(error))
  );
}
