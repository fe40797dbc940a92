import pg from "pg";
import { clientConfig } from "./connection";
import { LOCKS } from "./locks";

/** The release of graphile-worker in package.json. Another one has its migrations run again. */
export const QUEUE_VERSION = "0.17.3";

/** The library's tables have, or pass through, these names. */
const QUEUE_TABLES = ["migrations", "jobs", "job_queues", "tasks", "known_crontabs", "_private_jobs"];

/** A comment on the library's `migrations` table tells where the queue of this schema's data is, and its version. */
const FIND_QUEUE = `SELECT nspname AS schema, split_part(obj_description(c.oid, 'pg_class'), ' ', 2) AS version
  FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
  WHERE relname = 'migrations' AND split_part(obj_description(c.oid, 'pg_class'), ' holds the jobs of ', 2) = current_schema()`;

export async function findQueue(
  sql: Pick<pg.ClientBase, "query">,
): Promise<{ schema: string; version: string } | undefined> {
  return (await sql.query<{ schema: string; version: string }>(FIND_QUEUE)).rows[0];
}

/** Puts graphile-worker's tables beside RailQuota's, which needs no further privilege, and keeps them up to date. */
export async function installQueue(client: pg.ClientBase, url: string): Promise<void> {
  if ((await findQueue(client))?.version === QUEUE_VERSION) return;
  await client.query("SELECT pg_advisory_lock($1)", [LOCKS.migrations]);
  const pool = new pg.Pool({ ...clientConfig(url), max: 1 });
  pool.on("error", () => {}).on("connect", (own) => own.on("error", () => {}));
  try {
    const own = (await client.query<{ name: string }>("SELECT current_schema() AS name")).rows[0]!.name;
    const schema = (await findQueue(client))?.schema ?? (await placeFor(client, own));
    const table = `${pg.escapeIdentifier(schema)}.migrations`;
    const mark = (version: string): string =>
      `COMMENT ON TABLE ${table} IS ${pg.escapeLiteral(`graphile-worker ${version} holds the jobs of ${own}`)}`;
    // Finding this table, the library does not try to create its schema.
    await client.query(
      `CREATE TABLE IF NOT EXISTS ${table} (id int PRIMARY KEY, ts timestamptz NOT NULL DEFAULT now(), breaking boolean NOT NULL DEFAULT false); ${mark("unfinished")}`,
    );
    const { Logger, runMigrations } = await import("graphile-worker");
    await runMigrations({ pgPool: pool, schema, concurrency: 1, logger: new Logger(() => () => {}) });
    await client.query(mark(QUEUE_VERSION));
  } finally {
    await pool.end();
    await client.query("SELECT pg_advisory_unlock($1)", [LOCKS.migrations]);
  }
}

/** RailQuota's own schema, unless another program has a table there under a name that the library needs. */
async function placeFor(client: pg.ClientBase, own: string): Promise<string> {
  const { rows: clashes } = await client.query<{ name: string }>(
    "SELECT relname AS name FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE nspname = $1 AND relname = ANY($2)",
    [own, QUEUE_TABLES],
  );
  if (clashes.length === 0) return own;
  const apart = `${own}_railquota_jobs`;
  if ((await client.query("SELECT FROM pg_namespace WHERE nspname = $1", [apart])).rowCount) return apart;
  const user = (await client.query<{ name: string }>("SELECT current_user AS name")).rows[0]!.name;
  const create = `CREATE SCHEMA ${pg.escapeIdentifier(apart)}`;
  await client.query(create).catch(() => {
    throw new Error(
      `The job queue needs the name ${clashes[0]!.name}, which another program's table has in the schema ${own}. Have the database's owner run: ${create} AUTHORIZATION ${pg.escapeIdentifier(user)}`,
    );
  });
  return apart;
}
