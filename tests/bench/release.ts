import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "esbuild";

const RELEASE_0_2_0 = "835b7f1";

/** Unpacks release 0.2.0 from the git history and builds it, on today's packages. Gives its folder. */
export function buildRelease(bench) {
  const folder = bench.pathOf("release");
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  execFileSync("tar", ["-x", "-C", folder], {
    input: execFileSync("git", ["archive", RELEASE_0_2_0], { maxBuffer: Infinity }),
  });
  symlinkSync(resolve("node_modules"), join(folder, "node_modules"));
  const script = `await (await import("./scripts/steps.js")).buildCommand()`;
  execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd: folder, stdio: "ignore" });
  return folder;
}

/** Bundles a script with the code of some checkout in place of `@`. The function that it gives runs it on a new database, and reads its JSON. */
export async function probeOf(bench, script, checkout) {
  const outfile = join(checkout, "dist", "probe.mjs");
  await build({
    entryPoints: [script],
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
    alias: { "@": checkout },
    tsconfigRaw: {},
  });
  return async () =>
    JSON.parse(
      execFileSync(process.execPath, [outfile, await bench.newDatabase()], {
        cwd: checkout,
        encoding: "utf8",
      }),
    );
}
