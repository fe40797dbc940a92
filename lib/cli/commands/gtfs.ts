import { Command } from "commander";
import { groupBy } from "@/lib/collections";
import { placed } from "@/lib/errors";
import { NO_FARES } from "@/lib/files/read-options";
import { Ledger } from "@/lib/files/records/ledger";
import { stopsTable } from "@/lib/files/write/stops-table";
import {
  addFeedFlags,
  encodingFlag,
  prefixFlag,
  toImportOptions,
  type TableFlags,
} from "../flags/table-flags";
import { sourceAt } from "../input/source-at";
import { print, reportTally } from "../output/print";

export function gtfsCommand(): Command {
  const command = new Command("gtfs")
    .description(
      "Print a stops file for the chosen trips of a GTFS feed, or for each of its stopping patterns",
    )
    .argument("<feed>", "a zip file or a folder")
    .option("--times", "print every train with its times, as `network` needs them")
    .addOption(prefixFlag())
    .addOption(encodingFlag())
    .addHelpText("after", "\nExample:\n  railquota gtfs examples/gtfs --trip morning")
    .action(run);
  return addFeedFlags(command);
}

async function run(feed: string, { times, ...flags }: TableFlags & { times?: boolean }): Promise<void> {
  const [{ readFeed }, { StationBook }, { toCsv }] = await Promise.all([
    import("@/lib/files/gtfs/read-feed"),
    import("@/lib/files/matching/station-book"),
    import("@/lib/files/write/csv"),
  ]);
  const source = await sourceAt(feed);
  const ledger = new Ledger();
  const options = { ...toImportOptions(flags), fareCurrency: NO_FARES };
  const { trains } = await readFeed(source, new StationBook(), ledger, options).catch((error: unknown) => {
    throw placed(source.name, error);
  });
  const patterns = groupBy(trains, ({ name, stops, hasTwin }) =>
    hasTwin ? name : stops.map(({ station, boarding, alighting }) => [station, boarding, alighting]).join(),
  );
  await print(
    toCsv(
      stopsTable(flags.trip || times ? trains : [...patterns.values()].map(([first]) => first!), {
        withTimes: times,
      }),
    ),
  );
  reportTally(source.name, ledger.tally(), flags.trip || flags.route ? ["not-chosen"] : []);
}
