import { runPackage } from "./run.js";
import { buildAll, install } from "./steps.js";

install();
await buildAll();
runPackage("@playwright/test", ["test", "--project=browser", ...process.argv.slice(2)]);
