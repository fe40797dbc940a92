import { once } from "node:events";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf, messageOf } from "@/lib/errors";
import { clusterPath, runPostgresTool } from "./binaries";
import { passwordOf, USER } from "./cluster";

const START_SECONDS = 300;
const START_ATTEMPTS = 8;

interface Postmaster {
  pid: number;
  port: number;
  isReady: boolean;
}

function postmasterOf(cluster: string): Postmaster | undefined {
  try {
    const lines = readFileSync(join(cluster, "postmaster.pid"), "utf8").split("\n");
    return { pid: Number(lines[0]), port: Number(lines[3]), isReady: lines[7]?.trim() === "ready" };
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw error;
  }
}

/** After a crash, the process id may belong to a zombie or to some other program. */
function isAlive({ pid }: Postmaster): boolean {
  try {
    process.kill(pid, 0);
    return (
      process.platform !== "linux" || /\(postgres\) [^ZX]/.test(readFileSync(`/proc/${pid}/stat`, "utf8"))
    );
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

/** The address of a cluster's server. One that runs already, as after `kill -9` of the application, is used as it is. */
export async function ensureServer(cluster: string, wantedPort?: number): Promise<string> {
  let attempts = 0;
  for (const deadline = Date.now() + START_SECONDS * 1000; Date.now() < deadline; await sleep(100)) {
    const postmaster = postmasterOf(cluster);
    if (postmaster && isAlive(postmaster)) {
      if (postmaster.isReady)
        return `postgresql://${USER}:${passwordOf(cluster)}@127.0.0.1:${postmaster.port}/postgres`;
      continue;
    }
    // Postgres still refuses to start while any process of the dead server holds its shared memory.
    if (postmaster && postmaster.pid > 0) rmSync(join(cluster, "postmaster.pid"), { force: true });
    const options = `-p ${wantedPort ?? (await freePort())}`;
    await runPostgresTool("pg_ctl", cluster, [
      "start",
      "-w",
      "-t",
      `${START_SECONDS}`,
      "-o",
      options,
      "-l",
      join(clusterPath(cluster), "server.log"),
    ]).catch(async (error: unknown) => {
      if (++attempts === START_ATTEMPTS)
        throw new Error(
          `The embedded database in ${cluster} did not start: ${lastComplaint(cluster) ?? messageOf(error)}`,
        );
      await sleep(100 * attempts);
    });
  }
  throw new Error(
    `The embedded database in ${cluster} was not ready after ${START_SECONDS} seconds. See server.log there.`,
  );
}

export async function stopServer(cluster: string): Promise<void> {
  await runPostgresTool("pg_ctl", cluster, ["stop", "-w", "-m", "fast"]);
}

function lastComplaint(cluster: string): string | undefined {
  const log = join(cluster, "server.log");
  return existsSync(log)
    ? readFileSync(log, "utf8")
        .match(/(FATAL|PANIC):.*/g)
        ?.at(-1)
    : undefined;
}
