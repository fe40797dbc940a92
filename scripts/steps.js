// What `npm start` and `npm test` need first. Each step does nothing if its result is up to date.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runPackage, runScript } from "./run.js";

/** Progress belongs on standard error. @type {import("node:child_process").StdioOptions} */
const TO_STDERR = ["ignore", 2, 2];
const GENERATED = join("lib", "server", "generated");
const COMMON_SOURCES = ["lib", "prisma", "package-lock.json", "scripts"];

/** @param {string} path */
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

export function install() {
  const { dependencies, devDependencies } = readJson("package.json");
  const { packages } = readJson("package-lock.json");
  const isInstalled = (/** @type {string} */ name) => {
    const manifest = `node_modules/${name}/package.json`;
    return existsSync(manifest) && readJson(manifest).version === packages[`node_modules/${name}`].version;
  };
  // npm writes its own lockfile last, so an interrupted install has none.
  if (
    existsSync("node_modules/.package-lock.json") &&
    Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)
  )
    return;
  if (!process.env.npm_execpath) throw new Error("Dependencies are missing. Run: npm ci");
  console.error("Installing dependencies…");
  runScript(
    process.env.npm_execpath,
    ["ci", "--include=dev", "--no-audit", "--no-fund", "--loglevel=error"],
    { stdio: TO_STDERR },
  );
}

/** @param {string[]} sources */
export function fingerprint(sources) {
  const hash = createHash("sha256");
  const files = sources.flatMap((source) =>
    statSync(source).isFile()
      ? [source]
      : readdirSync(source, { recursive: true, encoding: "utf8" }).map((name) => join(source, name)),
  );
  for (const file of files.sort())
    if (!file.startsWith(GENERATED) && statSync(file).isFile()) hash.update(file).update(readFileSync(file));
  return hash.digest("hex");
}

/**
 * @param {string} output
 * @param {string[]} sources
 * @param {() => unknown} make
 */
async function whenStale(output, sources, make) {
  const [stamp, current] = [join(output, ".sources"), fingerprint(sources)];
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === current) return;
  rmSync(stamp, { force: true });
  await make();
  writeFileSync(stamp, current);
}

function generateClient() {
  // Generating needs no schema engine, yet Prisma downloads one unless told of some existing executable.
  const env = {
    PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
    PRISMA_HIDE_UPDATE_MESSAGE: "1",
    ...process.env,
  };
  return whenStale(GENERATED, ["prisma/schema.prisma", "package-lock.json"], () =>
    runPackage("prisma", ["generate", "--no-hints"], { env, stdio: TO_STDERR }),
  );
}

export async function buildCommand() {
  await generateClient();
  await whenStale("dist", COMMON_SOURCES, async () => {
    const { build } = await import("esbuild");
    rmSync("dist", { recursive: true, force: true });
    await build({
      entryPoints: {
        main: "lib/cli/main.ts",
        thread: "lib/server/http/thread.ts",
        library: "lib/library/index.ts",
      },
      outdir: "dist",
      bundle: true,
      splitting: true,
      format: "esm",
      platform: "node",
      target: "node20",
      packages: "external",
      logLevel: "warning",
    });
  });
}

export async function buildAll() {
  await buildCommand();
  await whenStale(
    ".next",
    [...COMMON_SOURCES, "app", "components", "next.config.js", "instrumentation-client.ts"],
    () => {
      console.error("Building the web application…");
      runPackage("next", ["build"], { stdio: TO_STDERR, env: { ...process.env, NODE_ENV: "production" } });
    },
  );
}
