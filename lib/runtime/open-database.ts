import type pg from "pg";
import { writeSafetyBackup } from "./backup/write-backup";
import { prepareSession, withBareClient } from "./connection";
import { fitDatabase } from "./fit-database";
import { installQueue } from "./job-queue";
import { migrate, shippedMigrations } from "./migrate";
import { openEmbedded, type Database } from "./postgres/embedded";
import { dataFolder, externalDatabaseUrl } from "./settings";

/** The user's own database or the embedded one, with its tables up to date. */
export async function openDatabase(): Promise<Database> {
  const url = externalDatabaseUrl();
  const database = url
    ? { url: await fitDatabase(url), close: () => Promise.resolve() }
    : await openEmbedded(dataFolder());
  try {
    await withClient(database.url, async (client) => {
      // Whoever runs their own Postgres also keeps its backups.
      await migrate(client, shippedMigrations(), url ? undefined : () => backUpBeforeUpgrade(client));
      await installQueue(client, database.url);
    });
    return database;
  } catch (error) {
    await database.close();
    throw error;
  }
}

async function backUpBeforeUpgrade(client: pg.Client): Promise<void> {
  console.error(`The data is backed up before the upgrade, in ${await writeSafetyBackup(client, "upgrade")}`);
}

export async function withDatabaseClient<Result>(
  use: (client: pg.Client) => Promise<Result>,
): Promise<Result> {
  const database = await openDatabase();
  return withClient(database.url, use).finally(() => database.close());
}

export function withClient<Result>(
  url: string,
  use: (client: pg.Client) => Promise<Result>,
): Promise<Result> {
  return withBareClient(url, (client) => prepareSession(client, url).then(() => use(client)));
}
