import { unique } from "@/lib/collections";
import { nameKey } from "@/lib/rail/network/name-key";
import { sameSeats, type TrainSpec } from "@/lib/rail/network/train";
import { readCoaches } from "../coaches/read-coaches";
import type { StationBook } from "../matching/station-book";
import { TrainMatcher } from "../matching/train-matcher";
import type { ImportOptions } from "../read-options";
import { Ledger } from "../records/ledger";
import { readRecords, type Reading } from "../records/read-records";

/**
 * A stops file's trains with the coaches of another file. Coaches that name no train are every train's, and stops that
 * name none serve every train of the coaches. Seats given as an option still hold.
 */
export async function withCoachesOf(
  reading: Reading,
  known: TrainSpec[],
  book: StationBook,
  { seats, skipUnknown }: ImportOptions,
): Promise<TrainSpec[]> {
  async function coached(trains: TrainSpec[], own: Reading): Promise<TrainSpec[]> {
    const matcher = new TrainMatcher(trains, book, own.ledger, { skipUnknown, otherTrainsExpected: true });
    const found = await readCoaches(own, matcher, book);
    return trains.map((train, index) => ({ ...train, ...found.get(index) }));
  }
  const trains: TrainSpec[] = [];
  if (reading.layout.columns.train === undefined) {
    for (const train of known)
      trains.push(...(await coached([train], trains.length === 0 ? reading : afresh(reading))));
  } else {
    const names = known[0]!.name === "" ? await trainNames(afresh(reading)) : undefined;
    trains.push(...(await coached(names?.map((name) => ({ ...known[0]!, name })) ?? known, reading)));
  }
  if (seats === undefined) return trains;
  return trains.map((train) => ({
    ...train,
    classes: train.classes.map((item) => ({ ...item, seats: sameSeats(train.stops, seats) })),
  }));
}

/** For a further pass over the file, whose rows are not counted again. */
function afresh(reading: Reading): Reading {
  return { ...reading, ledger: new Ledger() };
}

async function trainNames(reading: Reading): Promise<string[]> {
  const names: string[] = [];
  await readRecords(reading, (record) => void names.push(record.text("train")));
  return [...new Map(unique(names.filter(Boolean)).map((name) => [nameKey(name), name])).values()];
}
