import { AsyncLocalStorage } from "node:async_hooks";
import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { codeOf, ConflictError } from "@/lib/errors";
import { LOCKS } from "@/lib/runtime/locks";
import { PrismaClient, type Prisma } from "./generated/client";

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

// Next bundles its own copy of this module, which must find the connection that `railquota start` made.
const shared = globalThis as { railquotaConnection?: Connection };

export function connect(url: string): void {
  const lent: Connection["lent"] = new AsyncLocalStorage();
  const pool = new pg.Pool({
    connectionString: url,
    max: 12,
    connectionTimeoutMillis: 30_000,
    options: "-c DateStyle=ISO -c TimeZone=UTC",
  });
  // A connection that breaks fails its query. The pool then replaces it.
  pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));
  // Prisma does not show a transaction's connection, so its view of the pool notes which one it borrows.
  const watched = Object.create(pool, {
    query: { value: pool.query.bind(pool) },
    connect: { value: async () => (lent.getStore()!.client = await pool.connect()) },
  }) as pg.Pool;
  shared.railquotaConnection = { pool, lent, prisma: new PrismaClient({ adapter: new PrismaPg(watched) }) };
}

export async function disconnect(): Promise<void> {
  const closing = shared.railquotaConnection;
  shared.railquotaConnection = undefined;
  await closing?.prisma.$disconnect();
  await closing?.pool.end();
}

function connection(): Connection {
  if (!shared.railquotaConnection)
    throw new Error("The database is not open. Start RailQuota with `npm start`.");
  return shared.railquotaConnection;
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
