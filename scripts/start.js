import { buildAll, buildCommand, install } from "./steps.js";

install();
await (process.argv.includes("--dev") ? buildCommand() : buildAll());
process.argv.splice(2, 0, "start");
await import(new URL("../bin/railquota.js", import.meta.url).href);
