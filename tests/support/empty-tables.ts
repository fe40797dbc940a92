export async function emptyTables(client) {
  const { rows } = await client.query(
    `SELECT quote_ident(tablename) AS name FROM pg_tables WHERE schemaname = 'public' AND tablename <> '_prisma_migrations'`,
  );
  // A worker's sweep may hold one table while it waits for another.
  const truncate = () => client.query(`TRUNCATE ${rows.map(({ name }) => name).join(", ")} RESTART IDENTITY`);
  await truncate().catch((error) => (error.code === "40P01" ? truncate() : Promise.reject(error)));
}
