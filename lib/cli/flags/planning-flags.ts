import type { Command } from "commander";
import { addSettingsFlags, type SettingsFlags } from "./settings-flags";
import { addMatchingFlags, addReadingFlags, seatsFlag, type TableFlags } from "./table-flags";

export type PlanningFlags = TableFlags &
  SettingsFlags & { stops: string; demand: string; fares?: string; buckets?: string };

/** The flags of a command that plans from files. `addOwn` puts the command's own after those for the files. */
export function addPlanningFlags(command: Command, addOwn: (command: Command) => Command): Command {
  command
    .requiredOption("--stops <file>", "stops in running order")
    .requiredOption("--demand <file>", "passengers by origin and destination")
    .option("--fares <file>", "fares by origin and destination")
    .option("--buckets <file>", "each bucket's share and price, or past sales to learn them from")
    .addOption(seatsFlag());
  return addMatchingFlags(addReadingFlags(addSettingsFlags(addOwn(command))));
}
