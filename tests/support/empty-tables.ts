/** Deleting is many times faster than TRUNCATE on small tables, but only a superuser may switch off their triggers. */
export async function emptyTables(client) {
  const { rows } = await client.query(
    `SELECT quote_ident(tablename) AS name, current_setting('is_superuser')::boolean AS "mayDelete"
     FROM pg_tables WHERE schemaname = 'public' AND (tablename ~ '^[A-Z]' OR tablename = '_private_jobs')`,
  );
  const names = rows.map(({ name }) => name);
  const statement = rows[0].mayDelete
    ? `LOCK ${names.join(", ")}; SET LOCAL session_replication_role = replica;
       ${names.map((name) => `DELETE FROM ${name};`).join("")}
       UPDATE _private_job_queues SET locked_at = NULL, locked_by = NULL;
       SELECT setval(oid, 1, false) FROM pg_class WHERE relkind = 'S' AND relname ~ '^[A-Z]'`
    : `TRUNCATE ${names.join(", ")} RESTART IDENTITY`;
  // A worker's sweep may hold one table while it waits for another.
  const empty = () =>
    client.query(statement).catch((error) => (error.code === "40P01" ? empty() : Promise.reject(error)));
  await empty();
}
