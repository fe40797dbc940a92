import { mkdtempSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";

const UNSAFE_AND_QUICK = [
  "ALTER SYSTEM SET fsync = off",
  "ALTER SYSTEM SET full_page_writes = off",
  "SELECT pg_reload_conf()",
];

/** One throwaway server for the run, unless TEST_POSTGRES_URL names another. Each test file makes its own database in it. */
export default async function startPostgres() {
  // Jest does not map "@/" for this file, so the runtime is bundled first.
  const outfile = join(process.cwd(), "node_modules", ".cache", "test-postgres.mjs");
  buildSync({
    stdin: {
      contents: ["postgres/embedded", "migrate", "open-database", "job-queue"]
        .map((name) => `export * from "./lib/runtime/${name}";`)
        .join(""),
      resolveDir: process.cwd(),
    },
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
  });
  const { openEmbedded, migrate, withClient, installQueue } = createRequire(outfile)(outfile);
  const folder = mkdtempSync(join(tmpdir(), "railquota-test-"));
  const url = process.env.TEST_POSTGRES_URL;
  const server = url ? { url, close() {} } : await openEmbedded(folder);
  globalThis.testPostgres = { folder, server, isBorrowed: Boolean(url) };
  process.env.TEST_POSTGRES_URL = server.url;
  process.env.TEST_DATABASE_PREFIX = `railquota_test_${process.pid}_`;
  process.env.RAILQUOTA_DATA = folder;
  delete process.env.DATABASE_URL;

  const template = new URL(server.url);
  template.pathname = `${process.env.TEST_DATABASE_PREFIX}template`;
  await withClient(server.url, async (client) => {
    // Nothing here outlives the run. The tests that crash a server start their own.
    if (!url) for (const statement of UNSAFE_AND_QUICK) await client.query(statement);
    await client.query(`CREATE DATABASE ${template.pathname.slice(1)}`);
  });
  await withClient(template.href, (client) =>
    migrate(client).then(() => installQueue(client, template.href)),
  );
}
