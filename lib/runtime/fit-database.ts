import pg from "pg";
import { codeOf } from "@/lib/errors";
import { schemaIn, withBareClient, withSchema } from "./connection";

const OLDEST_POSTGRES = 15;
const POOLER_ROUNDS = 4;
const NO_PRIVILEGE = "42501";

async function rowOf<Row extends object>(
  client: pg.Client,
  text: string,
  ...values: unknown[]
): Promise<Row> {
  return (await client.query<Row>(text, values)).rows[0]!;
}

/** Refuses a database on which RailQuota would fail later. Gives its address with the schema that holds the tables. */
export function fitDatabase(url: string): Promise<string> {
  return withBareClient(url, async (client) => {
    await requireFitServer(client);
    await withBareClient(url, (other) => requireOwnSessions(client, other));
    const schema = await chooseSchema(client, schemaIn(url));
    await requireSchema(client, schema);
    return withSchema(url, schema);
  });
}

async function requireFitServer(client: pg.Client): Promise<void> {
  const { major, encoding, isReadOnly } = await rowOf<{
    major: number;
    encoding: string;
    isReadOnly: boolean;
  }>(
    client,
    `SELECT current_setting('server_version_num')::int / 10000 AS major, current_setting('server_encoding') AS encoding,
       current_setting('transaction_read_only')::boolean AS "isReadOnly"`,
  );
  if (major < OLDEST_POSTGRES)
    throw new Error(`The database runs Postgres ${major}, but RailQuota needs ${OLDEST_POSTGRES} or later.`);
  if (encoding !== "UTF8")
    throw new Error(`The database's encoding is ${encoding}, but RailQuota needs UTF8.`);
  if (isReadOnly) throw new Error("The database is read-only, as a standby is. RailQuota must write to it.");
}

/** A pooler in transaction mode gives two idle clients the same server process, or one client several. */
async function requireOwnSessions(...clients: pg.Client[]): Promise<void> {
  const processes = new Set<number>();
  const pairs = new Set<string>();
  for (const [place, client] of clients.entries()) {
    for (let round = 0; round < POOLER_ROUNDS; round++) {
      const { pid } = await rowOf<{ pid: number }>(client, "SELECT pg_backend_pid() AS pid");
      processes.add(pid);
      pairs.add(`${place} ${pid}`);
    }
  }
  if (processes.size !== clients.length || pairs.size !== clients.length)
    throw new Error(
      "DATABASE_URL leads to a pooler in transaction mode, where the locks that run each job once would not hold. Connect to Postgres itself, or set PgBouncer's pool_mode to session.",
    );
}

/** Tables that are there already come first, so that a schema which is made later cannot hide them. */
async function chooseSchema(client: pg.Client, named: string | undefined): Promise<string> {
  const { used, first, isOld } = await rowOf<{ used: string | null; first: string | null; isOld: boolean }>(
    client,
    `SELECT (SELECT nspname FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE c.oid = to_regclass('"PlanBasis"')) AS used,
       current_schema() AS first, to_regclass('"DateLimits"') IS NULL AS "isOld"`,
  );
  if (named && used && named !== used && isOld)
    throw new Error(
      `DATABASE_URL names the schema ${named}, but RailQuota 0.1.0 ignored that, and its data is in ${used}. Take schema= out of the address.`,
    );
  return named ?? used ?? first ?? "public";
}

async function requireSchema(client: pg.Client, schema: string): Promise<void> {
  const name = pg.escapeIdentifier(schema);
  const { user, mayCreate } = await rowOf<{ user: string; mayCreate: boolean | null }>(
    client,
    `SELECT quote_ident(current_user) AS "user",
       (SELECT has_schema_privilege(oid, 'USAGE') AND has_schema_privilege(oid, 'CREATE') FROM pg_namespace WHERE nspname = $1) AS "mayCreate"`,
    schema,
  );
  if (mayCreate === false)
    throw new Error(
      `The user ${user} may not make tables in the schema ${schema}. Have its owner run: GRANT USAGE, CREATE ON SCHEMA ${name} TO ${user}`,
    );
  if (mayCreate) return;
  await client.query(`CREATE SCHEMA IF NOT EXISTS ${name}`).catch((error: unknown) => {
    if (codeOf(error) === NO_PRIVILEGE)
      throw new Error(
        `There is no schema ${schema}, and the user ${user} may not make it. Have the database's owner run: CREATE SCHEMA ${name} AUTHORIZATION ${user}`,
      );
    // A process that started at the same moment has made it.
    if (codeOf(error) !== "23505") throw error;
  });
}
