import { rmSync } from "node:fs";
import pg from "pg";

export default async function stopPostgres() {
  const { folder, server, isBorrowed } = globalThis.testPostgres;
  if (isBorrowed) await dropTestDatabases(server.url);
  await server.close();
  rmSync(folder, { recursive: true, force: true });
}

/** @param {string} url */
async function dropTestDatabases(url) {
  const client = new pg.Client(url);
  await client.connect();
  const { rows } = await client.query("SELECT datname FROM pg_database WHERE starts_with(datname, $1)", [
    process.env.TEST_DATABASE_PREFIX,
  ]);
  for (const { datname } of rows) await client.query(`DROP DATABASE ${datname} WITH (FORCE)`);
  await client.end();
}
