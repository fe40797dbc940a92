import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { LOCKS } from "../locks";
import { ensureCluster } from "./cluster";
import { ensureServer, stopServer } from "./server";

export interface Database {
  url: string;
  close(): Promise<void>;
}

/**
 * A share in the embedded database of a data folder. Several processes may hold one, such as the application and a
 * nightly import. Any of them restarts a server that dies, and the last to leave stops it.
 */
export async function openEmbedded(dataFolder: string): Promise<Database> {
  const cluster = await ensureCluster(dataFolder);
  let isClosing = false;
  let holder: pg.Client;

  async function join(port?: number): Promise<string> {
    const url = await ensureServer(cluster, port);
    const client = new pg.Client(url).on("error", () => {});
    await client.connect();
    await client.query("SELECT pg_advisory_lock_shared($1)", [LOCKS.embeddedUsers]);
    holder = client.once("end", () => void rejoin(Number(new URL(url).port)));
    return url;
  }

  async function rejoin(port: number): Promise<void> {
    for (await sleep(500, undefined, { ref: false }); !isClosing; await sleep(1000))
      if (await join(port).catch(() => false)) return;
  }

  // The last user may be stopping the server just now.
  const url = await join().catch(() => sleep(1000).then(() => join()));
  return {
    url,
    async close() {
      isClosing = true;
      const isLast = await holder
        .query<{ isLast: boolean }>(
          'SELECT pg_advisory_unlock_shared($1) AND pg_try_advisory_lock($1) AS "isLast"',
          [LOCKS.embeddedUsers],
        )
        .then(
          ({ rows }) => rows[0]!.isLast,
          () => false,
        );
      if (isLast) await stopServer(cluster);
      await holder.end();
    },
  };
}
