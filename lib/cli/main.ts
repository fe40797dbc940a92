import { Command, CommanderError } from "commander";
import { codeOf } from "@/lib/errors";
import { allocateCommand } from "./commands/allocate";
import { backtestCommand } from "./commands/backtest";
import { backupCommand, restoreCommand } from "./commands/backup";
import { compareCommand } from "./commands/compare";
import { controlCommand } from "./commands/control";
import { exportCommand } from "./commands/export";
import { forecastCommand } from "./commands/forecast";
import { gtfsCommand } from "./commands/gtfs";
import { importCommand } from "./commands/import";
import { limitsCommand } from "./commands/limits";
import { networkCommand } from "./commands/network";
import { planCommand } from "./commands/plan";
import { readCommand } from "./commands/read";
import { seatsCommand } from "./commands/seats";
import { solveCommand } from "./commands/solve";
import { startCommand } from "./commands/start";
import { pruneCommand, storageCommand } from "./commands/upkeep";
import { userCommand } from "./commands/user";
import { verifyCommand } from "./commands/verify";
import { withdrawCommand } from "./commands/withdraw";
import { workerCommand } from "./commands/worker";
import { reportFailure } from "./output/print";

// Each command imports its own libraries only when it runs, so those that need no database load none.
const COMMANDS = [
  startCommand,
  workerCommand,
  importCommand,
  planCommand,
  exportCommand,
  withdrawCommand,
  limitsCommand,
  allocateCommand,
  seatsCommand,
  controlCommand,
  compareCommand,
  networkCommand,
  forecastCommand,
  backtestCommand,
  readCommand,
  gtfsCommand,
  solveCommand,
  verifyCommand,
  backupCommand,
  restoreCommand,
  storageCommand,
  pruneCommand,
  userCommand,
];

export async function main(argv: string[], version: string): Promise<void> {
  // A reader such as `head` may stop listening early.
  process.stdout.on("error", (error) => process.exit(codeOf(error) === "EPIPE" ? 0 : reportFailure(error)));
  const program = new Command("railquota")
    .description("Divides a train's seats among origin-destination tickets by claims rules.")
    .version(version)
    .addHelpText(
      "after",
      "\nExample:\n  railquota allocate --stops examples/stops.csv --demand examples/demand.csv --rule cea",
    )
    .exitOverride();
  for (const command of COMMANDS) program.addCommand(command().exitOverride());
  try {
    await program.parseAsync(argv, { from: "user" });
  } catch (error) {
    process.exitCode =
      error instanceof CommanderError ? (error.exitCode === 0 ? 0 : 2) : reportFailure(error);
  }
}
