import { isExposed, singleSignOn } from "@/lib/runtime/access-settings";
import { loadPages } from "@/lib/runtime/pages";
import { dataFolder, webhookUrl } from "@/lib/runtime/settings";
import { stopRequested } from "@/lib/runtime/stop-request";
import { listen, type WebServer } from "@/lib/runtime/web-server";
import { superviseWorker } from "@/lib/runtime/worker-process";
import { hasAccounts } from "@/lib/server/access/identify";
import { invite } from "@/lib/server/access/invitations";
import { transaction } from "@/lib/server/db/database";
import { createListener } from "@/lib/server/http/listener";
import { Threads } from "@/lib/server/http/threads";
import { withDatabase } from "../input/with-database";
import { print, warn } from "../output/print";

export async function serve(dev: boolean): Promise<never> {
  // A wrong setting is told now, not at the first sign-in.
  singleSignOn();
  isExposed();
  webhookUrl();
  const stop = stopRequested();
  const server = await listen();
  await withDatabase((url) => serveUntil(stop, server, url, dev)).finally(() => server.close());
  // Next leaves timers running.
  process.exit(0);
}

async function serveUntil(
  stop: Promise<void>,
  server: WebServer,
  databaseUrl: string,
  dev: boolean,
): Promise<void> {
  const stopWorker = superviseWorker(databaseUrl);
  const threads = new Threads(databaseUrl);
  try {
    server.serve(createListener(await loadPages(server, dev), threads, dev));
    if (!process.env.DATABASE_URL) warn(`Data is kept in ${dataFolder()}`);
    if (isExposed() && !(await hasAccounts()))
      await print(
        `Sign-in is required, and there is no account yet. Make the first admin through this one-time link:\n${await transaction((tx) => invite(tx, null))}\n`,
      );
    await print(`RailQuota is running at ${server.address}\n`);
    await stop;
  } finally {
    server.close();
    await Promise.all([stopWorker(), threads.close()]);
  }
}
