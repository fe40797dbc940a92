import { parse } from "node:path";
import { InputError } from "@/lib/errors";
import { trainsInDemand } from "@/lib/files/demand/trains-in-demand";
import { prefixed } from "@/lib/files/matching/prefixed";
import type { StationBook } from "@/lib/files/matching/station-book";
import type { ImportOptions } from "@/lib/files/read-options";
import type { Reading } from "@/lib/files/records/read-records";
import type { SourceFile } from "@/lib/files/table/source-file";
import { nameIndex } from "@/lib/rail/network/former-names";
import { stopFaults } from "@/lib/rail/network/stop-faults";
import { reverseTrain, sameSeats, type TrainSpec } from "@/lib/rail/network/train";
import type { Transaction } from "../db/database";
import { loadTrains } from "../network/trains";

/** The name for a train that neither the file nor the user names. */
export function fileTrainName({ name }: SourceFile): string {
  return parse(name.replace(/\.gz$/i, "")).name || "Train";
}

/** The trains of a demand file that are not known, on the stations that it shows. */
export async function missingTrains(
  { tx, source, options }: { tx: Transaction; source: SourceFile; options: ImportOptions },
  reading: Reading,
  book: StationBook,
): Promise<TrainSpec[]> {
  const trains = await loadTrains(tx);
  const indexOf = nameIndex(trains);
  const named = (await trainsInDemand(reading)).filter(({ name }) =>
    name === "" ? trains.length === 0 : indexOf(prefixed(name, options.prefix)) === undefined,
  );
  return named.flatMap((found) => {
    const { stations, bothWays } = found.route();
    const name = prefixed(found.name || fileTrainName(source), options.prefix);
    const stops = stations.map((text) => {
      const station = book.findOrAdd(text, null);
      if (typeof station === "string") throw new InputError(station);
      return {
        station: station.id,
        name: station.name,
        code: station.code,
        km: null,
        boarding: true,
        alighting: true,
      };
    });
    const [fault] = stopFaults(stops);
    if (fault) throw new InputError(`train ${name}: ${fault.cause}`);
    const train = {
      name,
      stops,
      classes: found.classes.map((className) => ({
        name: className,
        seats: sameSeats(stops, options.seats),
      })),
    };
    return bothWays && indexOf(reverseTrain(train).name) === undefined
      ? [train, reverseTrain(train)]
      : [train];
  });
}
