import type pg from "pg";
import { unique } from "@/lib/collections";
import type { Migration } from "../migrate";

/** What these migrations make, so that anything else in the database is left alone. */
export function namesMadeBy(
  migrations: readonly Migration[],
  kind: "TABLE" | "UNLOGGED TABLE" | "VIEW" | "FUNCTION",
): string[] {
  return unique(
    migrations.flatMap(({ sql }) =>
      [...sql.matchAll(new RegExp(`^CREATE ${kind} "?(\\w+)`, "gm"))].map(([, name]) => name!),
    ),
  );
}

/** Caches are unlogged, which keeps them out of backups. This lists them too. */
export function allTablesOf(migrations: readonly Migration[]): string[] {
  return [...namesMadeBy(migrations, "TABLE"), ...namesMadeBy(migrations, "UNLOGGED TABLE")];
}

export async function lastNumbers(client: pg.ClientBase): Promise<Record<string, string>> {
  const { rows } = await client.query<{ name: string; last: string }>(
    "SELECT sequencename AS name, last_value AS last FROM pg_sequences WHERE schemaname = current_schema() AND last_value IS NOT NULL",
  );
  return Object.fromEntries(rows.map(({ name, last }) => [name, last]));
}
