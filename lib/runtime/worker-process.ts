import { fork, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { packageRoot } from "./settings";

const RESTART_MS = 1000;
const GRACE_MS = 5000;

/** Keeps a worker running in a process of its own, so that long jobs do not hold up pages. Gives a way to stop it. */
export function superviseWorker(databaseUrl: string): () => Promise<void> {
  let child: ChildProcess;
  let restart: NodeJS.Timeout | undefined;
  function start(): void {
    child = fork(join(packageRoot(), "bin", "railquota.js"), ["worker"], {
      env: { ...process.env, DATABASE_URL: databaseUrl },
      execArgv: [],
    });
    child.once("exit", () => (restart = setTimeout(start, RESTART_MS)));
  }
  start();
  return async () => {
    clearTimeout(restart);
    if (child.exitCode !== null || child.signalCode !== null) return;
    const forced = setTimeout(() => child.kill("SIGKILL"), GRACE_MS);
    child.removeAllListeners("exit").kill();
    await once(child, "exit");
    clearTimeout(forced);
  };
}
