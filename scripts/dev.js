// npm run dev. Next.js reloads the screens by itself. The API, its threads and the worker run from a bundle, so a
// change to their sources stops the application, builds it and starts it again.
import { fork } from "node:child_process";
import { once } from "node:events";
import { watch } from "node:fs";
import { join } from "node:path";
import { GENERATED, install } from "./steps.js";

/** An editor or git writes several files for one change. */
const SETTLE_MS = 200;

/** @type {import("node:child_process").ChildProcess | undefined} */
let application;
let turns = Promise.resolve();
/** @type {NodeJS.Timeout | undefined} */
let timer;

async function stop() {
  if (!application || application.exitCode !== null || application.signalCode !== null) return;
  application.kill("SIGTERM");
  await once(application, "exit");
}

/** If the build fails, its error is shown, and the next change tries again. */
async function restart() {
  await stop();
  application = fork("scripts/start.js", ["--dev"]);
}

install();
await restart();
for (const folder of ["lib", "prisma"]) {
  watch(folder, { recursive: true }, (_, name) => {
    const path = join(folder, name ?? "");
    if (path.startsWith(GENERATED)) return;
    clearTimeout(timer);
    timer = setTimeout(() => {
      console.error(`${path} has changed. Starting again…`);
      turns = turns.then(restart);
    }, SETTLE_MS);
  });
}
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"])
  process.on(signal, () => void (turns = turns.then(stop).then(() => process.exit(0))));
