import { select, type Store } from "../db/database";

/**
 * An SQL condition on a table's row, named by its alias: that no foreign key would refuse to let it go. The keys are
 * read from the database, so a table that is added later keeps what it needs.
 */
export async function unreferenced(store: Store, table: string, alias: string, except = ""): Promise<string> {
  const keys = await select<{ condition: string }>(
    store,
    `SELECT format('NOT EXISTS (SELECT FROM %s holder WHERE holder.%I = %I.%I)', conrelid::regclass, own.attname, $2::text, target.attname) AS condition
     FROM pg_constraint JOIN pg_attribute own ON (own.attrelid, own.attnum) = (conrelid, conkey[1])
       JOIN pg_attribute target ON (target.attrelid, target.attnum) = (confrelid, confkey[1])
     WHERE confrelid = quote_ident($1)::regclass AND confdeltype IN ('a', 'r') AND conrelid::regclass::text <> quote_ident($3)`,
    [table, alias, except],
  );
  return ["true", ...keys.map(({ condition }) => condition)].join(" AND ");
}
