import { unique } from "@/lib/collections";
import type { Question } from "@/lib/errors";
import type { Fare } from "@/lib/rail/network/fares";
import { nameKey } from "@/lib/rail/network/name-key";
import { quoted } from "@/lib/text";
import { profileColumns } from "../table/column-profile";
import { columnName } from "../layout/layout";
import { stationQuestion, type StationBook } from "../matching/station-book";
import { SKIP_UNKNOWN, type TrainMatcher } from "../matching/train-matcher";
import type { ImportOptions } from "../read-options";
import { readRecords, type Reading } from "../records/read-records";
import type { TableRecord } from "../records/table-record";

const CREATE_STATIONS: Question = {
  text: "Stations that are not known can be added, so that their fares are there when a train calls at them.",
  flag: "--create-missing",
  choices: [{ label: "Add the missing stations", options: { createMissing: true } }],
};

/** A fare belongs to a pair of stations, so it is kept whether or not any train sells that pair today. */
export async function readFares(
  reading: Reading,
  book: StationBook,
  matcher: TrainMatcher,
  options: ImportOptions,
): Promise<Fare[]> {
  const { ledger } = reading;
  const fares = new Map<string, Fare & { line: number }>();
  const keyOf = (fare: Fare): string =>
    [fare.train, nameKey(fare.className), fare.origin, fare.destination].join("\t");

  function stationAt(
    record: TableRecord,
    end: "origin" | "destination",
    train: number | undefined,
  ): string | undefined {
    const [name, code] = [record.filled(end), record.text(`${end}_code`)];
    if (name === "") return undefined;
    const coded = code ? book.withCode(code) : undefined;
    const named = coded
      ? [coded]
      : book.find(name).filter((station) => !code || !book.added.includes(station));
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
  }

  let firstCurrency: string | undefined;
  await readRecords(reading, (record) => {
    const amount = record.money("fare");
    const currency = /\p{Sc}/u.exec(record.raw("fare").normalize("NFKC"))?.[0];
    if (currency && currency !== (firstCurrency ??= currency))
      record.fault(
        "fare",
        `this fare is in ${currency}, but an earlier one is in ${firstCurrency}. Give all in one currency`,
      );
    const isGeneral = record.text("train") === "";
    const train = isGeneral ? undefined : matcher.train(record);
    if (!isGeneral && train === undefined) return;
    const [origin, destination] = [
      stationAt(record, "origin", train),
      stationAt(record, "destination", train),
    ];
    if (record.failed || !origin || !destination) return;
    if (origin === destination) return record.setAside("same-station");

    let className = record.text("class");
    if (train !== undefined && className !== "") {
      const classIndex = matcher.classOf(record, train);
      if (classIndex === undefined) return;
      className = matcher.trains[train]!.classes[classIndex]!.name;
    }
    const fare = {
      train: train === undefined ? "" : matcher.trains[train]!.name,
      className,
      origin,
      destination,
      amount,
      line: record.row.line,
    };
    const earlier = fares.get(keyOf(fare));
    if (!earlier) return void fares.set(keyOf(fare), fare);
    if (earlier.amount === amount) return record.setAside("repeated");
    record.fault("fare", `line ${earlier.line} gives this pair the fare ${earlier.amount}, not ${amount}`);
    ledger.ask("several", () => severalFaresQuestion(reading));
  });
  ledger.requireSound();

  const returns = options.bothWays
    ? [...fares.values()].map((fare) => ({ ...fare, origin: fare.destination, destination: fare.origin }))
    : [];
  return [...fares.values(), ...returns.filter((fare) => !fares.has(keyOf(fare)))];
}

/** Offers the values of the unused columns that sort rows into a few kinds, such as a fare type. */
function severalFaresQuestion({ table, layout }: Reading): Question {
  const body = table.sample.filter(({ line }) => line >= layout.firstLine);
  const taken = [...Object.values(layout.columns), ...layout.filters.map(({ column }) => column)];
  const choices = profileColumns(body, layout.headers.length).flatMap(({ values }, index) => {
    const [column, kinds] = [columnName(layout.headers, index), unique(values)];
    if (taken.includes(index) || kinds.length < 2 || kinds.length > 8) return [];
    return kinds.map((value) => ({ label: `${column}=${value}`, options: { where: [{ column, value }] } }));
  });
  return {
    text: "Some pairs have more than one fare. Which rows should be kept?",
    flag: "--where COLUMN=VALUE",
    choices,
  };
}
