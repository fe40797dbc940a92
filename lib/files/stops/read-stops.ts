import { groupBy } from "@/lib/collections";
import { describeFormerName, isFormerName } from "@/lib/rail/network/former-names";
import { MAX_SEATS, MAX_STOPS, type Stop } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import { withoutRepeatedCalls } from "@/lib/rail/network/repeated-calls";
import { stopFaults } from "@/lib/rail/network/stop-faults";
import type { TrainSpec } from "@/lib/rail/network/train";
import { quoted } from "@/lib/text";
import type { Field } from "../fields";
import { columnName } from "../layout/layout";
import { stationQuestion, type Station, type StationBook } from "../matching/station-book";
import type { Ledger } from "../records/ledger";
import { readRecords, type Reading } from "../records/read-records";
import type { NumberRules, TableRecord } from "../records/table-record";
import { plainWords } from "../values/vocabulary";
import { isTick, NO_VALUE } from "../values/words";
import { stopClockOf, timesOf, type StopClock } from "./stop-clock";

interface StopRow {
  line: number;
  train: string;
  className: string;
  sequence: number;
  seats: number | null;
  stop: Stop;
  clock: StopClock;
  /** It names its station as that was called before a rename or a merge. */
  isFormer: boolean;
}

type Blame = (row: StopRow, field: Field | undefined, cause: string) => void;

/** The trains of a stops table. New stations go into the book. `seats` replaces whatever the file gives. */
export async function readStops(reading: Reading, book: StationBook, seats?: number): Promise<TrainSpec[]> {
  const { ledger, layout } = reading;
  const rows: StopRow[] = [];
  const spoiled = new Set<string>();
  const [mayBoard, mayAlight] = [ruleReader(reading, "boarding"), ruleReader(reading, "alighting")];
  await readRecords(reading, (record) => {
    const [train, className] = [record.filled("train"), record.text("class")];
    const station = stationOf(record, book, ledger);
    const sequence = record.has("sequence")
      ? record.number("sequence", { max: 1e12, negative: true })
      : rows.length;
    const km = stopFigure(record, "km", { max: 1e6, negative: true });
    const [boarding, alighting] = [mayBoard(record), mayAlight(record)];
    const given = seats ?? stopFigure(record, "seats", { max: MAX_SEATS, whole: true });
    const clock = stopClockOf(record);
    if (record.failed || !station) return void spoiled.add(nameKey(train));
    const stop = { station: station.id, name: station.name, code: station.code, km, boarding, alighting };
    const isFormer = [record.text("station"), record.text("code")].some((text) =>
      isFormerName(station, text),
    );
    rows.push({ line: record.row.line, train, className, sequence, seats: given, stop, clock, isFormer });
  });

  const blamed = new Set<number>();
  const blame: Blame = ({ line }, field, cause) => {
    const column = field && layout.columns[field];
    if (!blamed.has(line))
      ledger.retract({
        line,
        column: column === undefined ? undefined : columnName(layout.headers, column),
        cause,
      });
    blamed.add(line);
  };
  // A train that has lost a row would only raise false alarms.
  const trains = [...groupBy(rows, ({ train }) => nameKey(train))]
    .filter(([key]) => !spoiled.has(key))
    .map(([, trainRows]) => assembleTrain(trainRows, blame));
  ledger.requireSound();
  if (reading.table.isOnTrainDate)
    for (const time of trains.flatMap(({ times }) => times ?? [])) time.isOnTrainDate = true;
  return trains;
}

/** Timetables put a dash where a stop has no figure. */
export function stopFigure(record: TableRecord, field: Field, rules: NumberRules): number | null {
  return NO_VALUE.test(record.raw(field)) ? null : record.optionalNumber(field, rules);
}

/** Reads whether passengers may board, or alight, at a stop. */
export function ruleReader(
  { layout, table }: Reading,
  field: "boarding" | "alighting",
): (record: TableRecord) => boolean {
  const column = layout.columns[field] ?? -1;
  // In the columns that GTFS names, 1 means no.
  if (/^(pickup|drop off) type$/.test(plainWords(layout.headers[column] ?? "")))
    return (record) => record.raw(field) !== "1";
  // Among ticks, a blank means no. So does an x, where it is not the only mark.
  const ticks = table.sample.map(({ cells }) => cells[column] ?? "").filter(isTick);
  const isCross = (text: string): boolean => text.toLowerCase() === "x";
  const hasCrosses = !ticks.every(isCross);
  return (record) => !(hasCrosses && isCross(record.raw(field))) && record.flag(field, ticks.length === 0);
}

/** The station that a row names, added if new. A near match is put to the user, and never assumed. */
export function stationOf(record: TableRecord, book: StationBook, ledger: Ledger): Station | undefined {
  const [name, code] = [record.filled("station"), record.text("code")];
  if (name === "") return undefined;
  const addedBefore = book.added.length;
  const station = book.findOrAdd(name, code || null);
  if (typeof station === "string") {
    const owner = code ? book.withCode(code) : undefined;
    if (owner && !book.isAdded(owner))
      ledger.ask(name, () =>
        stationQuestion(`Is ${quoted(name)} another name for the station with its code?`, name, [owner]),
      );
    return void record.fault(code ? "code" : "station", station);
  }
  if (isFormerName(station, name)) ledger.notes.add(describeFormerName("station", name, station.name));
  // Each search goes through every known station, so a whole new network gets it for one route's worth only.
  const near =
    book.added.length > addedBefore && addedBefore < MAX_STOPS
      ? book.near(name).filter((other) => !code || !other.code)
      : [];
  if (near.length > 0)
    ledger.ask(name, () =>
      stationQuestion(
        `${quoted(name)} is taken as a new station. Is it one that is already known?`,
        name,
        near,
      ),
    );
  return station;
}

function assembleTrain(rows: StopRow[], blame: Blame): TrainSpec {
  const name = rows[0]!.train;
  const lists = [...groupBy(rows, ({ className }) => nameKey(className)).values()].map((list) =>
    withMergedJoined(list.toSorted((a, b) => a.sequence - b.sequence)),
  );
  const first = lists[0]!;
  const stops = first.map(({ stop }) => stop);
  for (const { position, field, cause } of stopFaults(stops))
    blame(first[position ?? 0]!, field, name && position === undefined ? `train ${name}: ${cause}` : cause);

  const classes = lists.map((list) => {
    const { className } = list[0]!;
    const segments = list.slice(0, -1);
    list.forEach((row, position) => {
      const before = list[position - 1];
      if (before?.sequence === row.sequence)
        blame(row, "sequence", `${row.sequence} is also the sequence on line ${before.line}`);
    });
    if (className === "" && lists.length > 1)
      blame(list[0]!, "class", "the class is blank, but other rows of this train have one");
    const differing = list.findIndex(({ stop }, position) => !isSameCall(stop, stops[position]));
    if (differing >= 0 || list.length < stops.length) {
      blame(
        list.at(differing)!,
        "class",
        `class ${quoted(className)} does not have the same stops as class ${quoted(first[0]!.className)}. List every stop for every class`,
      );
    }
    const known = segments.flatMap(({ seats }) => seats ?? []);
    if (known.length > 0)
      for (const row of segments)
        if (row.seats === null)
          blame(
            row,
            "seats",
            "the seats are blank. Only the last stop, which no segment leaves, may have none",
          );
    return { name: className, seats: known };
  });
  return {
    name,
    stops,
    classes,
    times: timesOf(
      stops,
      first.map(({ clock }) => clock),
    ),
  };
}

/** A file from before a merge lists the two stations in turn. They are one stop, and the train leaves as from the second. */
function withMergedJoined(rows: StopRow[]): StopRow[] {
  const joined: StopRow[] = [];
  for (const row of rows) {
    const last = joined.at(-1);
    if (last?.stop.station !== row.stop.station || !(last.isFormer || row.isFormer)) joined.push(row);
    else
      joined[joined.length - 1] = {
        ...row,
        stop: withoutRepeatedCalls([last.stop, row.stop])[0]!,
        clock: { ...row.clock, arrival: last.clock.arrival },
      };
  }
  return joined;
}

function isSameCall(a: Stop, b: Stop | undefined): boolean {
  return a.station === b?.station && a.boarding === b.boarding && a.alighting === b.alighting;
}
