import { entryOf, groupBy, unique } from "@/lib/collections";
import { questionError } from "@/lib/errors";
import { coachFaults, MAX_NUMBERED_SEATS, withCoaches, type Coach } from "@/lib/rail/network/coaches";
import type { Ticket } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import { stretchOf } from "@/lib/rail/network/station-refs";
import type { ClassSeats, TrainSpec } from "@/lib/rail/network/train";
import { listed, listedFew, quoted, trainAndClass } from "@/lib/text";
import { columnName } from "../layout/layout";
import { columnQuestion } from "../layout/map-columns";
import type { StationBook } from "../matching/station-book";
import type { TrainMatcher } from "../matching/train-matcher";
import type { Ledger } from "../records/ledger";
import { readRecords, type Reading } from "../records/read-records";
import type { TableRecord } from "../records/table-record";

interface CoachRow {
  line: number;
  className: string;
  coach: Coach;
}

const ENDS = ["origin", "destination"] as const;

/**
 * The trains that a file names, by their index, with its coaches. They replace those of each class that it names. A
 * train that is not divided into classes takes the file's, if it has several.
 */
export async function readCoaches(
  reading: Reading,
  matcher: TrainMatcher,
  book: StationBook,
): Promise<Map<number, TrainSpec>> {
  const { ledger } = reading;
  requireEndsKnown(reading, book);
  const rows = new Map<number, CoachRow[]>();
  await readRecords(reading, (record) => {
    const name = record.filled("coach");
    const seats = record.number("seats", { max: MAX_NUMBERED_SEATS, whole: true });
    if (seats === 0) return record.setAside("no-seats");
    const train = matcher.train(record);
    if (train === undefined) return;
    const { classes } = matcher.trains[train]!;
    const className = isUndivided(classes)
      ? record.text("class")
      : classes[matcher.classOf(record, train) ?? -1]?.name;
    const stretch = stretchIn(record, matcher, train);
    if (record.failed || className === undefined || !stretch) return;
    entryOf(rows, train, () => []).push({
      line: record.row.line,
      className,
      coach: { name, seats, ...stretch },
    });
  });
  const trains = new Map(
    [...rows].map(([train, own]) => [train, withRows(matcher.trains[train]!, own, ledger)]),
  );
  ledger.requireSound();
  return trains;
}

function isUndivided(classes: readonly ClassSeats[]): boolean {
  return classes.length === 1 && classes[0]!.name === "";
}

/** A column of stations under a header that is not known would otherwise leave every coach on the whole route. */
function requireEndsKnown({ layout, options }: Reading, book: StationBook): void {
  const end = ENDS.find((field) => layout.columns[field] === undefined && !options.columns?.[field]);
  const columns = layout.categories
    .filter(
      ({ content, values }) => content === "text" && values.some((value) => book.find(value).length > 0),
    )
    .map(({ column }) => column);
  if (!end || columns.length === 0 || layout.questions.length > 0) return;
  const text = `Column ${columnName(layout.headers, columns[0]!)} holds stations. Which column says where a coach ${end === "origin" ? "joins" : "leaves"} the train?`;
  throw questionError(columnQuestion(layout, end, text, columns, "None of them"));
}

/** An end that is blank, or a dash, is the end of the route. */
function stretchIn(record: TableRecord, matcher: TrainMatcher, train: number): Ticket | undefined {
  const { stops } = matcher.trains[train]!;
  const [from, to] = ENDS.map((end) =>
    /^[-–—]*$/.test(record.raw(end) + record.raw(`${end}_code`))
      ? undefined
      : (matcher.station(record, train, end) ?? null),
  );
  if (from === null || to === null) return undefined;
  // On a route that calls at its terminus twice, naming both ends still means all of it.
  const isWhole =
    (from ?? stops[0]!.station) === stops[0]!.station &&
    (to ?? stops.at(-1)!.station) === stops.at(-1)!.station;
  const stretch = stretchOf(stops, isWhole ? {} : { from, to });
  if (!stretch) {
    const [joins, leaves] = [from ?? stops[0]!.station, to ?? stops.at(-1)!.station].map(
      (id) => stops.find(({ station }) => station === id)!.name,
    );
    record.fault(
      to === undefined ? "origin" : "destination",
      `the train does not run from ${quoted(joins!)} to ${quoted(leaves!)}. A coach must join before it leaves`,
    );
  }
  return stretch;
}

function withRows(train: TrainSpec, rows: CoachRow[], ledger: Ledger): TrainSpec {
  const { name, stops } = train;
  const subject = name ? `Train ${name}` : "The train";
  const byClass = groupBy(rows, ({ className }) => nameKey(className));
  const isDividing = isUndivided(train.classes) && byClass.size > 1;
  if (isDividing)
    for (const { line } of byClass.get("") ?? [])
      ledger.retract({ line, cause: "the class is blank, but the train's other coaches have one" });
  const known: ClassSeats[] = isDividing
    ? [...byClass.values()].map(([first]) => ({ name: first!.className, seats: [] }))
    : train.classes;

  if (isDividing)
    ledger.notes.add(
      `${subject} had no classes, and takes those of its coaches: ${listed(known.map((item) => quoted(item.name)))}.`,
    );

  const classes = known.map((trainClass) => {
    const own = isUndivided(known) ? rows : byClass.get(nameKey(trainClass.name));
    if (!own) return trainClass;
    const coaches = own.map(({ coach }) => coach);
    for (const { index, cause } of coachFaults(stops.length - 1, coaches))
      ledger.retract({ line: own[index]!.line, cause });
    const coached = withCoaches(trainClass, stops.length - 1, coaches);
    const bare = coached.seats.indexOf(0);
    if (bare >= 0)
      ledger.notes.add(
        `${trainAndClass(subject, trainClass.name)} has no coach on ${stops[bare]!.name}–${stops[bare + 1]!.name}, so it has no seats there.`,
      );
    return coached;
  });

  const shared = [...groupBy(rows, ({ coach }) => nameKey(coach.name)).values()].filter(
    (same) => unique(same.map(({ className }) => nameKey(className))).length > 1,
  );
  if (shared.length > 0)
    ledger.notes.add(
      `Several classes${name && ` of train ${name}`} share coach ${listedFew(
        shared.map(([first]) => first!.coach.name),
        5,
      )}. Each class numbers its own seats there from 1.`,
    );
  return { name, stops, classes };
}
