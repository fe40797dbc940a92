import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { runPackage, runScript } from "./run.js";
import { buildAll, install } from "./steps.js";

const folder = resolve(process.env.INIT_CWD ?? ".", process.argv[2] ?? "");
if (!["data", "vectors"].every((name) => existsSync(join(folder, name)))) {
  console.error(
    "Usage: npm run check:real -- FOLDER, where FOLDER holds data/ and vectors/ (see docs/architecture.md)",
  );
  process.exit(2);
}
process.env.RAILQUOTA_REAL = folder;
install();
await buildAll();
runScript("scripts/test.js", []);
runPackage("@playwright/test", ["test", "--project=real"]);
