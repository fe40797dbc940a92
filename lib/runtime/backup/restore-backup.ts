import type { Writable } from "node:stream";
import { finished } from "node:stream/promises";
import pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import { ConflictError, InputError } from "@/lib/errors";
import { LOCKS } from "../locks";
import { applyMigration, shippedMigrations, type Migration } from "../migrate";
import { APPLICATION_NAME } from "../settings";
import { readBackup, type Head } from "./backup-file";
import { allTablesOf, lastNumbers, namesMadeBy } from "./own-objects";
import { BACKED_UP } from "./write-backup";

const quotedList = (names: string[]): string => names.map(pg.escapeIdentifier).join(", ");

/** Reads a whole backup, and refuses one that is damaged or from a newer version. */
export async function checkBackup(path: string): Promise<Head> {
  const head = await readBackup(path);
  const unknown = head.migrations.find(
    (name) => !shippedMigrations().some((migration) => migration.name === name),
  );
  if (unknown)
    throw new InputError(
      `${path} was made by a newer RailQuota (migration ${unknown}). Upgrade RailQuota first.`,
    );
  return head;
}

export async function holdsData(client: pg.ClientBase): Promise<boolean> {
  return (
    (
      await client.query(
        `SELECT FROM "AuditEntry" WHERE action <> $1 UNION ALL SELECT FROM "Station" UNION ALL SELECT FROM "Plan" LIMIT 1`,
        [BACKED_UP],
      )
    ).rowCount === 1
  );
}

export async function requireAlone(client: pg.ClientBase): Promise<void> {
  const others = await client.query(
    "SELECT FROM pg_stat_activity WHERE datname = current_database() AND application_name = $1",
    [APPLICATION_NAME],
  );
  if (others.rowCount)
    throw new ConflictError("RailQuota or a worker is using this database. Stop it, and then restore.");
}

/** In one transaction: makes the tables as they were then, loads them, and migrates them to today's. */
export async function restoreBackup(client: pg.ClientBase, path: string, head: Head): Promise<void> {
  const migrations = shippedMigrations();
  const isOld = ({ name }: Migration): boolean => head.migrations.includes(name);
  await client.query("BEGIN");
  await client.query("SELECT pg_advisory_xact_lock($1)", [LOCKS.migrations]);
  const numbersBefore = await lastNumbers(client);
  await client.query(
    `DROP VIEW IF EXISTS ${quotedList(namesMadeBy(migrations, "VIEW"))};
     DROP TABLE IF EXISTS ${quotedList(allTablesOf(migrations))};
     DROP FUNCTION IF EXISTS ${quotedList(namesMadeBy(migrations, "FUNCTION"))}`,
  );
  await client.query("DELETE FROM _prisma_migrations");
  for (const migration of migrations.filter(isOld)) await applyMigration(client, migration);
  await loadTables(client, path, namesMadeBy(migrations, "TABLE"));
  // No number is given twice, so a program that polls for publications misses none after a restore.
  await client.query(
    `SELECT setval(to_regclass(quote_ident(key)), max(value::bigint)) FROM (SELECT * FROM json_each_text($1) UNION ALL SELECT * FROM json_each_text($2)) numbers GROUP BY key`,
    [head.sequences, numbersBefore],
  );
  for (const migration of migrations.filter((item) => !isOld(item))) await applyMigration(client, migration);
  // Uploads are not in a backup, so the jobs that read them cannot go on.
  await client.query(
    `UPDATE "Job" SET status = 'cancelled', "finishedAt" = now() WHERE status IN ('queued', 'running') AND queue <> kind`,
  );
  await client.query(
    `INSERT INTO "AuditEntry" (by, action, subject) VALUES ('Command line', 'restored', $1)`,
    [`the backup of ${head.createdAt}`],
  );
  await client.query("COMMIT");
}

/** Foreign keys come off while the tables load in any order. Putting them back checks every row. */
async function loadTables(client: pg.ClientBase, path: string, known: string[]): Promise<void> {
  const { rows: tables } = await client.query<{ name: string }>(
    "SELECT tablename AS name FROM pg_tables WHERE schemaname = current_schema() AND tablename = ANY($1)",
    [known],
  );
  const { rows: keys } = await client.query<{ table: string; name: string; definition: string }>(
    `SELECT conrelid::regclass::text AS "table", quote_ident(conname) AS name, pg_get_constraintdef(oid) AS definition FROM pg_constraint
     WHERE contype = 'f' AND conrelid = ANY($1::regclass[])`,
    [tables.map(({ name }) => pg.escapeIdentifier(name))],
  );
  const triggers = (state: string): string[] =>
    tables.map(({ name }) => `ALTER TABLE "${name}" ${state} TRIGGER USER`);
  await client.query(
    [
      ...keys.map(({ table, name }) => `ALTER TABLE ${table} DROP CONSTRAINT ${name}`),
      ...triggers("DISABLE"),
    ].join(";"),
  );

  let copy: Writable | undefined;
  await readBackup(path, async (part) => {
    if (typeof part === "string" && copy)
      return new Promise((resolve, reject) =>
        copy!.write(part, (error) => (error ? reject(error) : resolve())),
      );
    if (copy) await finished(copy.end());
    if (typeof part === "object" && "end" in part) return;
    if (typeof part === "string" || !known.includes(part.table)) throw new SyntaxError();
    copy = client
      .query(copyFrom(`COPY "${part.table}" (${quotedList(part.columns)}) FROM STDIN`))
      .on("error", () => {});
  });
  await client.query(
    [
      ...keys.map(
        ({ table, name, definition }) => `ALTER TABLE ${table} ADD CONSTRAINT ${name} ${definition}`,
      ),
      ...triggers("ENABLE"),
      ...tables.map(({ name }) => `ANALYZE "${name}"`),
    ].join(";"),
  );
}
