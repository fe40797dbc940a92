import { createHash, randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type pg from "pg";
import { messageOf } from "@/lib/errors";
import { LOCKS } from "./locks";
import { packageRoot } from "./settings";

export interface Migration {
  name: string;
  sql: string;
}

const HISTORY_TABLE = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz, migration_name varchar(255) NOT NULL,
  logs text, rolled_back_at timestamptz, started_at timestamptz NOT NULL DEFAULT now(), applied_steps_count integer NOT NULL DEFAULT 0)`;

export function shippedMigrations(): Migration[] {
  const folder = join(packageRoot(), "prisma", "migrations");
  const names = readdirSync(folder)
    .filter((name) => /^\d/.test(name))
    .sort();
  return names.map((name) => ({ name, sql: readFileSync(join(folder, name, "migration.sql"), "utf8") }));
}

export async function appliedMigrations(client: pg.ClientBase): Promise<string[]> {
  const { rows } = await client.query<{ name: string }>(
    "SELECT migration_name AS name FROM _prisma_migrations WHERE finished_at IS NOT NULL ORDER BY 1",
  );
  return rows.map(({ name }) => name);
}

/**
 * Applies the missing migrations, all or none, and records them as Prisma would. Prisma's own tool needs an engine
 * from outside npm, which closed networks block. `beforeUpgrade` runs first if an earlier version's tables are there.
 */
export async function migrate(
  client: pg.ClientBase,
  migrations = shippedMigrations(),
  beforeUpgrade?: () => Promise<void>,
): Promise<void> {
  await client.query("SELECT pg_advisory_lock($1)", [LOCKS.migrations]);
  try {
    await client.query(HISTORY_TABLE);
    const applied = await appliedMigrations(client);
    const unknown = applied.find((name) => !migrations.some((migration) => migration.name === name));
    if (unknown)
      throw new Error(
        `The database was written by a newer RailQuota or another program (migration ${unknown}). Upgrade RailQuota, or use another database.`,
      );
    const missing = migrations.filter(({ name }) => !applied.includes(name));
    if (missing.length === 0) return;
    if (applied.length > 0) await beforeUpgrade?.();
    await client.query("BEGIN");
    for (const migration of missing) await applyMigration(client, migration);
    await client.query("COMMIT");
  } finally {
    await client.query("SELECT pg_advisory_unlock($1)", [LOCKS.migrations]);
  }
}

/** Inside a transaction, which a failure rolls back. */
export async function applyMigration(client: pg.ClientBase, { name, sql }: Migration): Promise<void> {
  try {
    await client.query(sql);
    await client.query(
      "INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count) VALUES ($1, $2, $3, now(), 1)",
      [randomUUID(), createHash("sha256").update(sql).digest("hex"), name],
    );
  } catch (error) {
    await client.query("ROLLBACK");
    throw new Error(`Migration ${name} failed and was undone: ${messageOf(error)}`, { cause: error });
  }
}
