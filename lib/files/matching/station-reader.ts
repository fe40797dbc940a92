import type { Question } from "@/lib/errors";
import { quoted } from "@/lib/text";
import type { ImportOptions } from "../read-options";
import type { Ledger } from "../records/ledger";
import { memoize } from "../records/memoize";
import type { TableRecord } from "../records/table-record";
import { stationQuestion, type StationBook } from "./station-book";
import { SKIP_UNKNOWN, type TrainMatcher } from "./train-matcher";

const CREATE_STATIONS: Question = {
  text: "Stations that are not known can be added, so that their fares are there when a train calls at them.",
  flag: "--create-missing",
  choices: [{ label: "Add the missing stations", options: { createMissing: true } }],
};

type StationReader = (
  record: TableRecord,
  end: "origin" | "destination",
  train: number | undefined,
) => string | undefined;

/** Finds the id of a row's origin or destination among all stations, for rows that need name no train. Where it cannot, it marks the record. */
export function stationReader(
  ledger: Ledger,
  book: StationBook,
  matcher: TrainMatcher,
  options: ImportOptions,
): StationReader {
  // What a name means can change only if stations are being added.
  const find = options.createMissing ? (name: string) => book.find(name) : memoize((name) => book.find(name));
  return (record, end, train) => {
    const [name, code] = [record.filled(end), record.text(`${end}_code`)];
    if (name === "") return undefined;
    const coded = code ? book.withCode(code) : undefined;
    const named = coded ? [coded] : find(name).filter((station) => !code || !book.isAdded(station));
    const [station, rival] =
      named.length > 1 && train !== undefined
        ? named.filter(({ id }) => matcher.trains[train]!.stops.some((stop) => stop.station === id))
        : named;
    if (rival) return void record.fault(end, `${quoted(name)} could be more than one station. Use its code`);
    if (station) return station.id;
    if (options.createMissing) return book.add(name, code || null).id;
    if (options.skipUnknown) return void record.setAside("unknown-station");
    ledger.ask("create", () => CREATE_STATIONS);
    ledger.ask("skip", () => SKIP_UNKNOWN);
    const near = ledger.rowsBad < 500 ? book.near(name) : [];
    if (near.length > 0)
      ledger.ask(name, () => stationQuestion(`Which station is ${quoted(name)}?`, name, near));
    return void record.fault(end, `there is no station ${quoted(name)}`);
  };
}
