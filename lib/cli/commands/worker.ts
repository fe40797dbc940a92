import { Command } from "commander";
import { warn } from "../output/print";

export function workerCommand(): Command {
  return new Command("worker")
    .description(
      "Run background jobs. `start` includes one worker; more can run on any machine that reaches the database",
    )
    .addHelpText(
      "after",
      "\nExample:\n  DATABASE_URL=postgresql://planner:secret@db.example.org/railquota railquota worker",
    )
    .action(run);
}

async function run(): Promise<void> {
  const [{ startWorker }, { stopRequested }, { withDatabase }, { isDatabaseAway }] = await Promise.all([
    import("@/lib/server/jobs/worker"),
    import("@/lib/runtime/stop-request"),
    import("../input/with-database"),
    import("@/lib/server/db/database"),
  ]);
  const stop = stopRequested();
  // pg-boss does not wait for its own last word on a job, which fails unheard if the database has just gone away.
  process.on("unhandledRejection", (error) => {
    if (!isDatabaseAway(error)) throw error;
  });
  await withDatabase(async () => {
    const stopWorker = await startWorker();
    if (!process.connected) warn("The worker is waiting for jobs.");
    await stop;
    await stopWorker();
  });
  process.exit(0);
}
