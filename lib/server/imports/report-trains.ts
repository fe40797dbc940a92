import { prefixed } from "@/lib/files/matching/prefixed";
import type { StationBook } from "@/lib/files/matching/station-book";
import type { ImportOptions } from "@/lib/files/read-options";
import { openReading } from "@/lib/files/records/open-reading";
import { readStops } from "@/lib/files/stops/read-stops";
import type { SourceFile } from "@/lib/files/table/source-file";
import { nameIndex } from "@/lib/rail/network/former-names";
import type { TrainSpec } from "@/lib/rail/network/train";
import type { Transaction } from "../db/database";
import { loadTrains } from "../network/trains";

/** For a report's stops and seats. Options that name columns are about its demand. */
export function reportOptions(options: ImportOptions): ImportOptions {
  return { ...options, columns: undefined, where: undefined, addUp: undefined };
}

/** The trains of a report that are not known, with the stops and seats that it gives them. */
export async function trainsOfReport(
  { tx, source, options }: { tx: Transaction; source: SourceFile; options: ImportOptions },
  book: StationBook,
): Promise<TrainSpec[]> {
  const indexOf = nameIndex(await loadTrains(tx));
  const reading = await openReading(source, "stops", { ...reportOptions(options), date: undefined });
  return (await readStops(reading, book, options.seats))
    .map((train) => ({ ...train, name: prefixed(train.name, options.prefix) }))
    .filter(({ name }) => indexOf(name) === undefined);
}
