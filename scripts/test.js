import { runPackage } from "./run.js";
import { buildCommand, install } from "./steps.js";

install();
await buildCommand();
// Prisma's client loads its query compiler with import().
const NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ""} --experimental-vm-modules --disable-warning=ExperimentalWarning`;
runPackage("jest", process.argv.slice(2), { env: { ...process.env, NODE_OPTIONS } });
