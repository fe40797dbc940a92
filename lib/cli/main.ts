import { Command, CommanderError } from "commander";
import { codeOf } from "@/lib/errors";
import { allocateCommand } from "./allocate";
import { backupCommand, restoreCommand } from "./backup";
import { backtestCommand } from "./backtest";
import { compareCommand } from "./compare";
import { forecastCommand } from "./forecast";
import { gtfsCommand } from "./gtfs";
import { importCommand } from "./import";
import { reportFailure } from "./output";
import { exportCommand } from "./export";
import { planCommand } from "./plan";
import { readCommand } from "./read";
import { solveCommand } from "./solve";
import { startCommand } from "./start";
import { userCommand } from "./user";
import { verifyCommand } from "./verify";
import { workerCommand } from "./worker";

// Each command imports its own libraries only when it runs, so those that need no database load none.
const COMMANDS = [
  startCommand,
  workerCommand,
  importCommand,
  planCommand,
  exportCommand,
  allocateCommand,
  compareCommand,
  forecastCommand,
  backtestCommand,
  readCommand,
  gtfsCommand,
  solveCommand,
  verifyCommand,
  backupCommand,
  restoreCommand,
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
