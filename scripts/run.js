import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

export const ROOT = dirname(import.meta.dirname);

process.chdir(ROOT);
process.env.NEXT_TELEMETRY_DISABLED = "1";
process.env.CHECKPOINT_DISABLE = "1";

/**
 * Runs a script with this Node.js, and ends this process if it fails.
 * @param {string} script
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 */
export function runScript(script, args, options) {
  const { status } = spawnSync(process.execPath, [script, ...args], { stdio: "inherit", ...options });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * Runs a command of an installed package, with no shell.
 * @param {string} packageName
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 */
export function runPackage(packageName, args, options) {
  const manifest = join(ROOT, "node_modules", packageName, "package.json");
  const { bin } = createRequire(import.meta.url)(manifest);
  runScript(join(dirname(manifest), typeof bin === "string" ? bin : Object.values(bin)[0]), args, options);
}
