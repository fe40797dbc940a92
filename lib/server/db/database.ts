import { AsyncLocalStorage } from "node:async_hooks";
import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { codeOf, ConflictError, InputError, messageOf } from "@/lib/errors";
import { clientConfig, prepareSession, schemaIn } from "@/lib/runtime/connection";
import { LOCKS } from "@/lib/runtime/locks";
import { APPLICATION_NAME } from "@/lib/runtime/settings";
import { PrismaClient, type Prisma } from "../generated/client";

/** Prisma for ordinary work; plain SQL for bulk arrays. */
export interface Store {
  db: Prisma.TransactionClient;
  sql: Pick<pg.ClientBase, "query">;
}

/** Here `db` and `sql` share one connection, so COPY commits or rolls back with the rest. */
export interface Transaction extends Store {
  sql: pg.ClientBase;
}

interface Connection {
  pool: pg.Pool;
  prisma: PrismaClient;
  lent: AsyncLocalStorage<{ client?: pg.PoolClient }>;
}

const DAY_MS = 86_400_000;

let open: Connection | undefined;

export function connect(url: string): void {
  const lent: Connection["lent"] = new AsyncLocalStorage();
  const pool = new pg.Pool({
    ...clientConfig(url),
    // A worker needs two for each kind of job, and a few more.
    max: 16,
    connectionTimeoutMillis: 30_000,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- The pool awaits it, though its types do not say so.
    onConnect: (client) => prepareSession(client, url, { application_name: APPLICATION_NAME }),
  });
  // A connection that breaks fails its query. The pool then replaces it.
  pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));
  // Prisma does not show a transaction's connection, so its view of the pool notes which one it borrows.
  const watched = Object.create(pool, {
    query: { value: pool.query.bind(pool) },
    connect: { value: async () => (lent.getStore()!.client = await pool.connect()) },
  }) as pg.Pool;
  open = {
    pool,
    lent,
    prisma: new PrismaClient({ adapter: new PrismaPg(watched, { schema: schemaIn(url) }) }),
  };
}

export async function disconnect(): Promise<void> {
  const closing = open;
  open = undefined;
  await closing?.prisma.$disconnect();
  await closing?.pool.end();
}

function connection(): Connection {
  if (!open) throw new Error("The database is not open");
  return open;
}

/** For single reads. Writes go through `transaction`. */
export function store(): Store & { sql: pg.Pool } {
  return { db: connection().prisma, sql: connection().pool };
}

/** With `snapshot`, every read sees the data as it was at the first. */
export function transaction<Result>(
  run: (tx: Transaction) => Promise<Result>,
  { snapshot = false } = {},
): Promise<Result> {
  const { prisma, lent } = connection();
  const loan: { client?: pg.PoolClient } = {};
  const options = {
    timeout: DAY_MS,
    maxWait: 30_000,
    isolationLevel: snapshot ? "RepeatableRead" : "ReadCommitted",
  } as const;
  return lent.run(loan, () => prisma.$transaction((db) => run({ db, sql: loan.client! }), options));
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

/** As Node.js, Postgres, its driver and Prisma each tell of it. */
export function isDatabaseAway(error: unknown): boolean {
  if (error instanceof InputError) return false;
  return (
    /^(ECONN|EPIPE|ETIMEDOUT|08|57P0|P10(01|02|08|17)|P2028)/.test(codeOf(error) ?? "") ||
    /connection (terminated|error)|terminating connection|timeout exceeded|database system is/i.test(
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

/** Changes to what is in force take turns, so that the feed's items are numbered in the order of their commits. */
export async function lockPublishing({ sql }: Transaction): Promise<void> {
  await sql.query("SELECT pg_advisory_xact_lock($1)", [LOCKS.publishing]);
}
