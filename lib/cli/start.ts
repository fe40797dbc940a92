import { Command, Option } from "commander";
import { print, warn } from "./output";

const HELP = `
Settings, from the environment:
  PORT, HOST      where to listen (3000, 127.0.0.1)
  DATABASE_URL    your own Postgres 15 or later; unset starts the embedded one
  RAILQUOTA_DATA  the folder for the embedded database and uploads

Example:
  PORT=8080 railquota start`;

export function startCommand(): Command {
  return new Command("start")
    .description("Start the database, the web application and a worker. Ctrl-C stops them")
    .addOption(new Option("--dev", "reload pages as their source changes").hideHelp())
    .addHelpText("after", HELP)
    .action(run);
}

async function run({ dev = false }: { dev?: boolean }): Promise<void> {
  const [{ listen }, { superviseWorker }, { stopRequested }, { dataFolder }, { withDatabase }] =
    await Promise.all([
      import("@/lib/runtime/web-server"),
      import("@/lib/runtime/worker-process"),
      import("@/lib/runtime/stop-request"),
      import("@/lib/runtime/settings"),
      import("./with-database"),
    ]);
  const stop = stopRequested();
  const server = await listen();
  try {
    await withDatabase(async (url) => {
      const stopWorker = superviseWorker(url);
      try {
        await server.serveApplication(dev);
        if (!process.env.DATABASE_URL) warn(`Data is kept in ${dataFolder()}`);
        await print(`RailQuota is running at ${server.address}\n`);
        await stop;
      } finally {
        server.close();
        await stopWorker();
      }
    });
  } finally {
    server.close();
  }
  // Next leaves timers running.
  process.exit(0);
}
