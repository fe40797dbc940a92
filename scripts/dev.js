// npm run dev. Next.js reloads the screens by itself. The API, its threads and the worker run from a bundle, so a
// change to their sources stops the application, builds it and starts it again.
import { fork } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { fingerprint, install } from "./steps.js";

/** Polled, since on Linux `fs.watch` loses a file once an editor or git has replaced it. */
const POLL_MS = 500;

/** @param {import("node:child_process").ChildProcess | undefined} application */
async function stop(application) {
  if (!application || application.exitCode !== null || application.signalCode !== null) return;
  application.kill("SIGTERM");
  await once(application, "exit");
}

function sourcesNow() {
  try {
    return fingerprint(["lib", "prisma"]);
  } catch {
    // A file went while it was being read. The next poll sees the outcome.
    return undefined;
  }
}

install();
let isStopping = false;
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => (isStopping = true));

let application, built;
while (!isStopping) {
  const sources = sourcesNow();
  if (sources !== undefined && sources !== built) {
    if (built) console.error("The source has changed. Starting again…");
    await stop(application);
    // If the build fails, its error is shown, and the next change tries again.
    application = fork("scripts/start.js", ["--dev"]);
    built = sources;
  }
  await sleep(POLL_MS);
}
await stop(application);
