import { entryOf, groupBy, zeros } from "@/lib/collections";
import { InputError, placed, questionError } from "@/lib/errors";
import { MAX_SEATS, ticketName, type Stop } from "@/lib/rail/network/line";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { placeOnTrains, readDemand } from "../demand/read-demand";
import { detectLayout } from "../layout/detect-layout";
import { HEADER_SEARCH_ROWS } from "../layout/find-matrix";
import { openTable, reshaped } from "../layout/open-table";
import { StationBook } from "../matching/station-book";
import { TrainMatcher } from "../matching/train-matcher";
import { NO_COLUMN, type ImportOptions } from "../read-options";
import { Ledger, type Tally } from "../records/ledger";
import type { Reading } from "../records/read-records";
import type { SourceFile } from "../table/source-file";

/** Headers that hold the count, ahead of a column of demand in the same file. */
const COUNT_HEADERS = {
  quotas: /^(current )?(quotas?|allocations?|allocated|seats|contingent|kontingent|cupo|票额|配额)$/i,
  sold: /^((tickets|seats|already) )?(sold|booked)$/i,
};

export interface TrainClass {
  train: string;
  className: string;
  stops: Stop[];
}

/**
 * A whole number for each ticket, such as the quotas in force or the tickets sold, from a table in any form that
 * demand can take. There is a list for each train and class asked for, or null if the file has no row for its
 * train. A pair that the file lacks is 0. Without a `book`, stations are known by their stops' names and codes.
 */
export async function readTicketCounts(
  source: SourceFile,
  what: keyof typeof COUNT_HEADERS,
  wanted: readonly TrainClass[],
  options: ImportOptions = {},
  book = bookOf(wanted),
): Promise<{ counts: (number[] | null)[]; tally: Tally }> {
  const byTrain = [...groupBy(wanted, ({ train }) => train).values()];
  const trains = byTrain.map((classes) => ({
    name: classes[0]!.train,
    stops: classes[0]!.stops,
    classes: classes.map(({ className }) => ({ name: className, seats: [] })),
  }));
  const counts = new Map<TrainClass, number[]>();
  const dates = new Map<number, Set<string | null>>();
  try {
    book.learn(options.stations);
    const reading = await openCounts(source, COUNT_HEADERS[what], options);
    const matcher = new TrainMatcher(trains, book, reading.ledger, { ...options, otherTrainsExpected: true });
    await readDemand(reading, placeOnTrains(matcher), (days) => {
      for (const { train, classIndex, date, pairs } of days) {
        entryOf(dates, train, () => new Set()).add(date);
        const target = byTrain[train]![classIndex]!;
        const row = entryOf(counts, target, () => zeros(ticketsOf(target.stops).length));
        for (const [ticket, { passengers }] of pairs) row[ticket] = requireWhole(passengers, target, ticket);
      }
    });
    for (const ofTrain of dates.values()) requireOneDate([...ofTrain]);
    if (counts.size === 0) throw new InputError("no row is for a ticket of the train being planned");
    return { counts: wanted.map((target) => counts.get(target) ?? null), tally: reading.ledger.tally() };
  } catch (error) {
    throw placed(source.name, error);
  }
}

function bookOf(wanted: readonly TrainClass[]): StationBook {
  const byStation = new Map(wanted.flatMap(({ stops }) => stops).map((stop) => [stop.station, stop]));
  return new StationBook([...byStation].map(([id, { name, code }]) => ({ id, name, code, aliases: [] })));
}

async function openCounts(source: SourceFile, countHeader: RegExp, given: ImportOptions): Promise<Reading> {
  const asItStands = await openTable(source, given);
  // With a column of its own for the count, the other figures are no classes or trains.
  const count = asItStands.sample
    .slice(0, HEADER_SEARCH_ROWS)
    .flatMap(({ cells }) => cells)
    .find((cell) => countHeader.test(cell));
  const table = await reshaped(
    asItStands,
    { ...given, columns: { passengers: count, ...given.columns } },
    "demand",
  );
  const { headers, spread, columns, firstLine } = detectLayout(table, "demand", given);
  const named = spread ? [] : headers.filter((header) => countHeader.test(header));
  const passengers = named.find((header) => /quota/i.test(header)) ?? named[0];
  // The quota file of a train with no name has a train column with nothing in it.
  const namesNoTrain = table.sample.every(
    ({ line, cells }) => line < firstLine || !cells[columns.train ?? -1],
  );
  const found = { ...(passengers && { passengers }), ...(namesNoTrain && { train: NO_COLUMN }) };
  const options = { ...given, columns: { ...found, ...given.columns } };
  return { table, layout: detectLayout(table, "demand", options), options, ledger: new Ledger() };
}

function requireWhole(count: number, { stops }: TrainClass, ticket: number): number {
  if (Number.isInteger(count) && count <= MAX_SEATS) return count;
  const name = ticketName(stops, ticketsOf(stops)[ticket]!);
  throw new InputError(`${name} has ${count}, but seats come in whole numbers up to ${MAX_SEATS}`);
}

function requireOneDate(dates: (string | null)[]): void {
  if (dates.length <= 1) return;
  throw questionError({
    text: `The file has ${dates.length} dates for one train. Which is meant?`,
    flag: "--date DATE",
    choices: dates.sort().map((date) => ({ label: String(date), options: { date } })),
  });
}
