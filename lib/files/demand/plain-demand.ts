import { entryOf } from "@/lib/collections";
import { nameKey } from "@/lib/rail/network/name-key";
import { pairKey } from "@/lib/rail/network/tickets";
import type { Field } from "../fields";
import { memoize } from "../records/memoize";
import type { Reading } from "../records/read-records";
import type { Cell } from "../write/csv";
import { readDemand, type Placer } from "./read-demand";

/** Gives each name a number. Spellings that differ in case, accents or spacing share the first one's. */
class Names {
  readonly all: string[] = [];
  private readonly byKey = new Map<string, number>();
  readonly indexOf = memoize((name) => entryOf(this.byKey, nameKey(name), () => this.all.push(name) - 1));
}

/** Places records by the names in the file alone, with no trains to match against. */
export class OpenPlacer {
  readonly trains = new Names();
  readonly classes = new Names();
  readonly stations = new Names();
  readonly pairs: [origin: number, destination: number][] = [];
  private readonly pairIndexes = new Map<string, number>();
  private readonly firstCodes = new Map<number, string>();

  /** A second station of one name goes by its code, so that the two are not added up. */
  private stationAt(name: string, code: string): number {
    const station = this.stations.indexOf(name);
    return code === "" || entryOf(this.firstCodes, station, () => code) === code
      ? station
      : this.stations.indexOf(code);
  }

  readonly place: Placer = (record, passengers) => {
    const [train, origin, destination] = [
      record.filled("train"),
      record.filled("origin"),
      record.filled("destination"),
    ];
    if (record.failed) return undefined;
    const [from, to] = [
      this.stationAt(origin, record.raw("origin_code")),
      this.stationAt(destination, record.raw("destination_code")),
    ];
    if (from === to) return void record.setAside("same-station", passengers);
    const pair = entryOf(this.pairIndexes, pairKey(from, to), () => this.pairs.push([from, to]) - 1);
    return {
      train: this.trains.indexOf(train),
      classIndex: this.classes.indexOf(record.text("class")),
      pair,
    };
  };
}

/** A demand table in the plain form, header first, with only the optional columns that it has. */
export async function readPlainDemand(
  reading: Reading,
  write: (rows: Cell[][]) => Promise<void> | void,
): Promise<void> {
  const { layout, options } = reading;
  const has = (field: Field): boolean =>
    layout.columns[field] !== undefined ||
    layout.spread?.field === field ||
    options[field as "train"] !== undefined;
  const fields = (
    ["train", "date", "class", "origin", "destination", "passengers", "sold_out", "waitlisted"] as const
  ).filter((field) => ["origin", "destination", "passengers"].includes(field) || has(field));
  const placer = new OpenPlacer();
  let header: Cell[][] = [fields];
  await readDemand(reading, placer.place, (days) => {
    const rows = days.flatMap(({ train, classIndex, date, pairs }) =>
      [...pairs].map(([pair, { passengers, soldOut, waitlisted }]) => {
        const [origin, destination] = placer.pairs[pair]!.map((station) => placer.stations.all[station]!);
        const values = {
          train: placer.trains.all[train],
          date,
          class: placer.classes.all[classIndex],
          origin,
          destination,
          passengers,
          sold_out: soldOut ? "yes" : "no",
          waitlisted,
        };
        return fields.map((field) => values[field] ?? "");
      }),
    );
    const batch = header.concat(rows);
    header = [];
    return write(batch);
  });
}
