import { unique } from "@/lib/collections";
import type { Question } from "@/lib/errors";
import type { Fare } from "@/lib/rail/network/fares";
import { nameKey } from "@/lib/rail/network/name-key";
import { stationReader } from "../matching/station-reader";
import { profileColumns } from "../table/column-profile";
import { columnName } from "../layout/layout";
import type { StationBook } from "../matching/station-book";
import type { TrainMatcher } from "../matching/train-matcher";
import type { ImportOptions } from "../read-options";
import { readRecords, type Reading } from "../records/read-records";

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

  const stationAt = stationReader(ledger, book, matcher, options);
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
