import { mkdtempSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";

/** One throwaway server for the run, unless TEST_POSTGRES_URL names another. Each test file makes its own database in it. */
export default async function startPostgres() {
  // Jest does not map "@/" for this file, so the runtime is bundled first.
  const outfile = join(process.cwd(), "node_modules", ".cache", "test-postgres.mjs");
  buildSync({
    entryPoints: ["lib/runtime/postgres/embedded.ts"],
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
  });
  const { openEmbedded } = createRequire(outfile)(outfile);
  const folder = mkdtempSync(join(tmpdir(), "railquota-test-"));
  const url = process.env.TEST_POSTGRES_URL;
  const server = url ? { url, close() {} } : await openEmbedded(folder);
  globalThis.testPostgres = { folder, server, isBorrowed: Boolean(url) };
  process.env.TEST_POSTGRES_URL = server.url;
  process.env.TEST_DATABASE_PREFIX = `railquota_test_${process.pid}_`;
  process.env.RAILQUOTA_DATA = folder;
  delete process.env.DATABASE_URL;
}
