import { entryOf, groupBy } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import {
  bucketsFault,
  LEAD_RANGE,
  MAX_PRICE,
  type BucketSet,
  type StatedBucket,
} from "@/lib/rail/network/bucket-sets";
import { stationsOf } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import { pairKey } from "@/lib/rail/network/tickets";
import type { TrainSpec } from "@/lib/rail/network/train";
import { listedFew, quoted } from "@/lib/text";
import { withoutNoise } from "@/lib/without-noise";
import type { Field } from "../fields";
import { columnName } from "../layout/layout";
import type { StationBook } from "../matching/station-book";
import { stationReader } from "../matching/station-reader";
import type { TrainMatcher } from "../matching/train-matcher";
import type { ImportOptions } from "../read-options";
import type { Ledger } from "../records/ledger";
import { readRecords, type Reading } from "../records/read-records";
import type { TableRecord } from "../records/table-record";
import { parseNumber } from "../values/numbers";
import type { ClassBuckets } from "./class-buckets";

/** The rows that have the same train, class, origin and destination. */
interface Scope extends BucketSet {
  train: number | undefined;
  classKey: string;
  line: number;
}

/** A bare price above this is no share of a fare. */
const MOST_BARE_PRICE = 3;

/** "25%" or "0.25". Undefined if blank. */
function shareIn(record: TableRecord, field: Field, isPercent: boolean): number | undefined {
  const text = record.raw(field).normalize("NFKC");
  if (text === "") return undefined;
  // No share is large enough to have its thousands grouped, so either mark is the decimal one.
  const value = parseNumber(text.replace(/\s*%$/, "").replace(",", "."), "point");
  if (value !== undefined && value >= 0)
    return withoutNoise(isPercent || text.endsWith("%") ? value / 100 : value);
  record.fault(field, `${quoted(text)} is not a share. Write it as 25% or 0.25`);
  return NaN;
}

/** Whether a column's bare numbers are percentages, as its header says, or shares above 1 show. */
function holdsPercents({ table, layout }: Reading, field: Field): boolean {
  const column = layout.columns[field];
  if (column === undefined) return false;
  const values = table.sample.flatMap(({ line, cells }) =>
    line >= layout.firstLine ? Number(cells[column]?.replace(",", ".")) : [],
  );
  return (
    /%|percent/i.test(layout.headers[column]!) ||
    values.some((value) => (field === "share" ? value > 1 : value === 100))
  );
}

function bucketReader(reading: Reading): (record: TableRecord) => StatedBucket {
  const fields = ["share", "price", "lead"] as const;
  const percents = fields.map((field) => holdsPercents(reading, field));
  return (record) => {
    const name = record.filled("bucket");
    const [share, price = 1, lead] = fields.map((field, place) => shareIn(record, field, percents[place]!));
    if (share === undefined) record.fault("share", "the share is blank");
    const isBare = !percents[1] && !/[%％]/.test(record.raw("price"));
    if (price > (isBare ? MOST_BARE_PRICE : MAX_PRICE))
      record.fault(
        "price",
        `${quoted(record.raw("price"))} is too much for a share of the ticket's fare. Write it as 60%, up to ${100 * MAX_PRICE}%`,
      );
    if (lead !== undefined && (lead < LEAD_RANGE[0] || lead > LEAD_RANGE[1]))
      record.fault(
        "lead",
        `${quoted(record.raw("lead"))} is not a lead from ${LEAD_RANGE[0]} to ${LEAD_RANGE[1]}`,
      );
    return { name, share: share!, price, ...(lead !== undefined && { lead }) };
  };
}

/** Each class's sets of buckets, from a table that lists them. A train's own rows come before general ones, and then a class's own. */
export async function readStatedBuckets(
  reading: Reading,
  book: StationBook,
  matcher: TrainMatcher,
  options: ImportOptions,
): Promise<ClassBuckets[]> {
  const { ledger, layout } = reading;
  const [stationAt, bucketAt] = [
    stationReader(ledger, book, matcher, { ...options, createMissing: false }),
    bucketReader(reading),
  ];
  const scopes = new Map<string, Scope>();
  const spellings = new Map<string, string>();
  await readRecords(reading, (record) => {
    const bucket = bucketAt(record);
    const train = record.text("train") === "" ? undefined : matcher.train(record);
    if (record.failed || record.aside) return;
    const classIndex =
      train === undefined || record.text("class") === "" ? undefined : matcher.classOf(record, train);
    const [origin, destination] = (["origin", "destination"] as const).map((end) =>
      record.raw(end) === "" ? undefined : stationAt(record, end, train),
    );
    if (record.failed || record.aside) return;
    const classKey = nameKey(
      classIndex === undefined ? record.text("class") : matcher.trains[train!]!.classes[classIndex]!.name,
    );
    entryOf(scopes, [train, classKey, origin, destination].join("\t"), () => ({
      train,
      classKey,
      origin,
      destination,
      buckets: [],
      line: record.row.line,
    })).buckets.push({ ...bucket, name: entryOf(spellings, nameKey(bucket.name), () => bucket.name) });
  });
  // Rows that could not be read would make their neighbours' shares seem wrong too.
  if (ledger.rowsBad === 0)
    for (const { buckets, line } of scopes.values()) {
      const cause = bucketsFault(buckets);
      if (cause) ledger.retract({ line, column: columnName(layout.headers, layout.columns.share!), cause });
    }
  ledger.requireSound();
  return setsByClass([...scopes.values()], matcher.trains, ledger);
}

function setsByClass(scopes: Scope[], trains: readonly TrainSpec[], { notes }: Ledger): ClassBuckets[] {
  const rank = ({ train, classKey }: Scope): number =>
    (train === undefined ? 0 : 2) + Number(classKey !== "");
  const index = groupBy(scopes, ({ train, origin }) => pairKey(train ?? "", origin ?? ""));
  const used = new Set<Scope>();
  const found = trains.flatMap(({ stops, classes }, train) => {
    const stations = new Set(["", ...stationsOf(stops)]);
    const ofTrain = ["", train]
      .flatMap((owner) => [...stations].flatMap((origin) => index.get(pairKey(owner, origin)) ?? []))
      .filter(({ destination = "" }) => stations.has(destination))
      .sort((a, b) => rank(a) - rank(b));
    return classes.flatMap(({ name, formerNames = [] }, classIndex) => {
      const keys = ["", name, ...formerNames].map(nameKey);
      const own = ofTrain.filter(({ classKey }) => keys.includes(classKey));
      for (const scope of own) used.add(scope);
      const byEnds = new Map(
        own.map(({ origin, destination, buckets }) => [
          pairKey(origin ?? "", destination ?? ""),
          { ...(origin && { origin }), ...(destination && { destination }), buckets },
        ]),
      );
      return own.length > 0 ? { train, classIndex, sets: [...byEnds.values()] } : [];
    });
  });
  if (found.length === 0) throw new InputError("no row is for a class and stations of any train");
  const unused = scopes.filter((scope) => !used.has(scope)).map(({ line }) => String(line));
  if (unused.length > 0)
    notes.add(`No train has the class and stations of the buckets from line ${listedFew(unused, 5)}.`);
  return found;
}
