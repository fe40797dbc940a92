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
  const [{ startWorker }, { stopRequested }, { withDatabase }] = await Promise.all([
    import("@/lib/server/jobs/worker"),
    import("@/lib/runtime/stop-request"),
    import("../input/with-database"),
  ]);
  const stop = stopRequested();
  await withDatabase(async () => {
    const stopWorker = await startWorker();
    if (!process.connected) warn("The worker is waiting for jobs.");
    await stop;
    await stopWorker();
  });
  process.exit(0);
}
