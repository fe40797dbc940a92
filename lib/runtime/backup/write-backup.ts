import { mkdirSync } from "node:fs";
import { basename, join } from "node:path";
import { pipeline, Readable } from "node:stream";
import { createGzip } from "node:zlib";
import type pg from "pg";
import { to as copyTo } from "pg-copy-streams";
import { appliedMigrations, shippedMigrations } from "../migrate";
import { dataFolder } from "../settings";
import { writeWhole } from "../write-whole";
import { FORMAT, type Head, type Part } from "./backup-file";
import { lastNumbers, namesMadeBy } from "./own-objects";

async function* contentOf(client: pg.ClientBase): AsyncGenerator<string> {
  const line = (value: Head | Part): string => `${JSON.stringify(value)}\n`;
  const migrations = await appliedMigrations(client);
  yield line({
    format: FORMAT,
    createdAt: new Date().toISOString(),
    migrations,
    sequences: await lastNumbers(client),
  });
  const { rows: tables } = await client.query<{ table: string; columns: string[] }>(
    `SELECT table_name AS "table", array_agg(column_name::text ORDER BY ordinal_position) AS columns FROM information_schema.columns
     WHERE table_schema = current_schema() AND table_name = ANY($1) GROUP BY 1 ORDER BY 1`,
    [namesMadeBy(shippedMigrations(), "TABLE")],
  );
  for (const table of tables) {
    yield line(table);
    for await (const text of client
      .query(copyTo(`COPY "${table.table}" TO STDOUT`))
      .setEncoding("utf8") as AsyncIterable<string>)
      yield line(text);
  }
  yield line({ end: true });
}

/** One consistent snapshot, whatever is written meanwhile. The file appears whole or not at all. */
export async function writeBackup(client: pg.ClientBase, path: string): Promise<void> {
  await client.query("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
  await writeWhole(
    path,
    pipeline(Readable.from(contentOf(client)), createGzip({ level: 3 }), () => {}),
    0o600,
  );
  await client.query("COMMIT");
}

/** The audit log's word for it, by which the last backup is found. */
export const BACKED_UP = "backed up to";

export async function noteBackup(client: pg.ClientBase, path: string): Promise<void> {
  await client.query(`INSERT INTO "AuditEntry" (by, action, subject) VALUES ('Command line', $1, $2)`, [
    BACKED_UP,
    basename(path),
  ]);
}

/** A backup in the data folder, made before something that changes everything. */
export async function writeSafetyBackup(client: pg.ClientBase, before: string): Promise<string> {
  const folder = join(dataFolder(), "backups");
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const path = join(folder, `${new Date().toISOString().replace(/[:.]/g, "-")}-before-${before}.backup`);
  await writeBackup(client, path);
  return path;
}
