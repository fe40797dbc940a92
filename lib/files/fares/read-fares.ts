import { entryOf, unique } from "@/lib/collections";
import type { Question } from "@/lib/errors";
import type { Fare } from "@/lib/rail/network/fares";
import { isFormerName } from "@/lib/rail/network/former-names";
import { nameKey } from "@/lib/rail/network/name-key";
import { pairKey } from "@/lib/rail/network/tickets";
import { stationReader } from "../matching/station-reader";
import { memoize } from "../records/memoize";
import { profileColumns } from "../table/column-profile";
import { columnName } from "../layout/layout";
import type { StationBook } from "../matching/station-book";
import type { TrainMatcher } from "../matching/train-matcher";
import type { ImportOptions } from "../read-options";
import { readRecords, type Reading } from "../records/read-records";

/** `formerEnds` counts the ends that it names as they were called before a rename or a merge. */
type FareRow = Fare & { line: number; formerEnds: number };

/** A fare belongs to a pair of stations, so it is kept whether or not any train sells that pair today. */
export async function readFares(
  reading: Reading,
  book: StationBook,
  matcher: TrainMatcher,
  options: ImportOptions,
): Promise<Fare[]> {
  const { ledger } = reading;
  const fares: FareRow[] = [];
  const known = new Map<string, Map<string, Map<string, FareRow>>>();
  const classKey = memoize(nameKey);
  // Maps within maps, since making and hashing a key of four names for each row took most of the time.
  const byDestination = ({ train, className, origin }: Fare): Map<string, FareRow> =>
    entryOf(
      entryOf(known, pairKey(train, classKey(className)), () => new Map<string, Map<string, FareRow>>()),
      origin,
      () => new Map<string, FareRow>(),
    );
  const currencyIn = memoize((text) => /\p{Sc}/u.exec(text.normalize("NFKC"))?.[0]);

  const stationAt = stationReader(ledger, book, matcher, options);
  let firstCurrency: string | undefined;
  await readRecords(reading, (record) => {
    const amount = record.money("fare");
    const currency = currencyIn(record.raw("fare"));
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
      formerEnds:
        Number(isFormerName(book.get(origin), record.raw("origin"))) +
        Number(isFormerName(book.get(destination), record.raw("destination"))),
    };
    const own = byDestination(fare);
    const earlier = own.get(destination);
    if (!earlier) {
      own.set(destination, fare);
      return void fares.push(fare);
    }
    // A file from before a merge has a fare for each of the two stations, and that of the one which stayed holds.
    const isMerged = fare.formerEnds !== earlier.formerEnds;
    if (fare.formerEnds < earlier.formerEnds) Object.assign(earlier, fare);
    if (earlier.amount === amount || isMerged) return record.setAside("repeated");
    record.fault("fare", `line ${earlier.line} gives this pair the fare ${earlier.amount}, not ${amount}`);
    ledger.ask("several", () => severalFaresQuestion(reading));
  });
  ledger.requireSound();

  const returns = options.bothWays
    ? fares.map((fare) => ({ ...fare, origin: fare.destination, destination: fare.origin }))
    : [];
  return fares.concat(returns.filter((fare) => !byDestination(fare).has(fare.destination)));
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
