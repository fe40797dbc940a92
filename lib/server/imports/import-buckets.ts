import { readBuckets } from "@/lib/files/buckets/read-buckets";
import type { StationBook } from "@/lib/files/matching/station-book";
import { TrainMatcher } from "@/lib/files/matching/train-matcher";
import type { ImportOptions } from "@/lib/files/read-options";
import type { Reading } from "@/lib/files/records/read-records";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { storeBuckets } from "../buckets/buckets";
import type { Transaction } from "../db/database";
import { loadFares, storeFares } from "../fares/fares";
import type { Change } from "../import-log/report";
import { loadTrains } from "../network/trains";

/** Stores a file's buckets, and the fares that its prices show for tickets that had none. */
export async function importBuckets(
  tx: Transaction,
  importId: number,
  reading: Reading,
  book: StationBook,
  options: ImportOptions,
): Promise<Change[]> {
  const trains = await loadTrains(tx);
  const found = await readBuckets(reading, book, new TrainMatcher(trains, book, reading.ledger, options), {
    ...options,
    faresOf: (train, classIndex) => loadFares(tx, trains[train]!, trains[train]!.classes[classIndex]!.name),
  });
  const learnedFares = found.flatMap(({ train, classIndex, fares }) => {
    const { name, stops, classes } = trains[train]!;
    return ticketsOf(stops).flatMap(({ from, to }, pair) =>
      fares?.[pair]
        ? {
            train: name,
            className: classes[classIndex]!.name,
            origin: stops[from]!.station,
            destination: stops[to]!.station,
            amount: fares[pair],
          }
        : [],
    );
  });
  const classes = found.map(({ train, classIndex, sets }) => ({
    classId: trains[train]!.classes[classIndex]!.id,
    sets,
  }));
  return [await storeBuckets(tx, importId, classes), await storeFares(tx, importId, learnedFares, trains)];
}
