// npm run bench -- [NAME...] [--json]. A benchmark is a file tests/bench/NAME.bench.ts: see docs/performance.md.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, cpus, loadavg, tmpdir, totalmem } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { buildAll, buildCommand, install } from "./steps.js";

const SUFFIX = ".bench.ts";
const OUTPUT = resolve("node_modules", ".cache", "bench");

/** Only these need the web application, which is slow to build. @param {string} name */
const startsApplication = (name) =>
  readFileSync(`tests/bench/${name}${SUFFIX}`, "utf8").includes("startApplication");

const asJson = process.argv.includes("--json");
const filters = process.argv.slice(2).filter((word) => word !== "--json");
const all = readdirSync("tests/bench").flatMap((file) =>
  file.endsWith(SUFFIX) ? file.slice(0, -SUFFIX.length) : [],
);
const names = all.filter((name) => filters.length === 0 || filters.some((filter) => name.includes(filter)));
if (names.length === 0) {
  console.error(`Usage: npm run bench -- [NAME...] [--json], where a NAME is part of ${all.join(", ")}`);
  process.exit(2);
}

install();
await (names.some(startsApplication) ? buildAll() : buildCommand());
const { build } = await import("esbuild");
await build({
  entryPoints: ["tests/bench/harness.ts", ...names.map((name) => `tests/bench/${name}${SUFFIX}`)],
  outdir: OUTPUT,
  outExtension: { ".js": ".mjs" },
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  packages: "external",
  alias: { "@": resolve(".") },
});
const load = (/** @type {string} */ name) => import(pathToFileURL(join(OUTPUT, `${name}.mjs`)).href);

const machine = {
  processor: cpus()[0]?.model,
  cores: availableParallelism(),
  memoryGB: Math.round(totalmem() / 2 ** 30),
  node: process.version,
};
if (!asJson)
  console.log(
    Object.entries(machine)
      .map((entry) => entry.join(" "))
      .join(", "),
  );
const results = [];
const folder = mkdtempSync(join(tmpdir(), "railquota-bench-"));
process.env.RAILQUOTA_DATA = folder;
const bench = await (await load("harness")).openBench(folder);
try {
  for (const name of names) {
    const { default: run } = await load(`${name}.bench`);
    const figures = { ...(await run(bench)), "load average": loadavg()[0] };
    results.push({ name, figures });
    if (asJson) continue;
    console.log(`\n${name}`);
    for (const [label, value] of Object.entries(figures))
      console.log(`  ${label.padEnd(64)}${String(Number(value.toPrecision(3))).padStart(10)}`);
  }
} finally {
  await bench.close();
  rmSync(folder, { recursive: true, force: true });
}
if (asJson) console.log(JSON.stringify({ machine, results }));
