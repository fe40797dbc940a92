import pg from "pg";
import { messageOf } from "@/lib/errors";
import { writeSafetyBackup } from "./backup/write-backup";
import { migrate, shippedMigrations } from "./migrate";
import { openEmbedded, type Database } from "./postgres/embedded";
import { dataFolder, externalDatabaseUrl } from "./settings";

const OLDEST_POSTGRES = 15;

/** The user's own database or the embedded one, with its tables up to date. */
export async function openDatabase(): Promise<Database> {
  const url = externalDatabaseUrl();
  const database = url ? { url, close: () => Promise.resolve() } : await openEmbedded(dataFolder());
  try {
    await withClient(database.url, async (client) => {
      await requireFit(client);
      // Whoever runs their own Postgres also keeps its backups.
      await migrate(
        client,
        shippedMigrations(),
        url
          ? undefined
          : async () =>
              console.error(
                `The data is backed up before the upgrade, in ${await writeSafetyBackup(client, "upgrade")}`,
              ),
      );
    });
    return database;
  } catch (error) {
    await database.close();
    throw error;
  }
}

export async function withDatabaseClient<Result>(
  use: (client: pg.Client) => Promise<Result>,
): Promise<Result> {
  const database = await openDatabase();
  return withClient(database.url, use).finally(() => database.close());
}

export async function withClient<Result>(
  url: string,
  use: (client: pg.Client) => Promise<Result>,
): Promise<Result> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 10_000 }).on(
    "error",
    () => {},
  );
  await client.connect().catch((error: unknown) => {
    throw new Error(
      `Cannot reach the database ${client.database} at ${client.host}:${client.port}: ${messageOf(error)}. Check DATABASE_URL.`,
    );
  });
  try {
    return await use(client);
  } finally {
    await client.end();
  }
}

async function requireFit(client: pg.Client): Promise<void> {
  const { rows } = await client.query<{ major: number; encoding: string }>(
    "SELECT current_setting('server_version_num')::int / 10000 AS major, current_setting('server_encoding') AS encoding",
  );
  const { major, encoding } = rows[0]!;
  if (major < OLDEST_POSTGRES)
    throw new Error(`The database runs Postgres ${major}, but RailQuota needs ${OLDEST_POSTGRES} or later.`);
  if (encoding !== "UTF8")
    throw new Error(`The database's encoding is ${encoding}, but RailQuota needs UTF8.`);
}
