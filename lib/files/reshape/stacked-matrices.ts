import { unique } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { DAY_MINUTES } from "@/lib/rail/network/stop-times";
import { counted, quoted } from "@/lib/text";
import { TABLES } from "../fields";
import type { Row, Table } from "../table/table";
import { parseClock } from "../values/clock";
import { looksNumeric } from "../values/numbers";
import { isEarlier } from "../values/clock-order";
import { datesBetween } from "../values/periods";
import { isTotalLabel } from "../values/words";
import { blocksIn, type Block } from "./matrix-blocks";
import { matrixCells } from "./matrix-cells";
import { periodAnswer } from "./periods";
import { allRows, rebuilt } from "./rewrite";
import type { Clues, Matrix, Step } from "./step";
import { factsIn, type TitleFacts } from "./title-facts";

type Titled = Block & TitleFacts;

function matrixOf({ titles, header, times, body }: Block, { options, means, matrixIn }: Clues): Matrix {
  const valueColumns = header.cells.flatMap((cell, column) => (column > 0 && cell !== "" ? column : []));
  const found = matrixIn([...titles, header, ...body], { headerLine: header.line, insists: true });
  // With two header rows, the upper corner names the columns and the lower one the rows.
  const [upper, lower] = [header.cells[0]!, times?.cells[0] ?? ""];
  const byCorners =
    means(upper, "origin") && means(lower, "destination")
      ? "columns"
      : means(upper, "destination") && means(lower, "origin")
        ? "rows"
        : undefined;
  return {
    header,
    labelColumn: 0,
    valueColumns,
    totals: found?.totals ?? valueColumns.filter((column) => isTotalLabel(header.cells[column]!)),
    origins: options.origins ?? byCorners ?? found?.origins,
  };
}

type Call = [station: string, arrival: string, departure: string];

/** The stations of both sides in one running order, with their times. Each side may lack some that the other has. */
function callsOf(block: Block, clues: Clues): Call[] {
  const { valueColumns, totals, origins } = matrixOf(block, clues);
  const across = valueColumns
    .filter((column) => !totals.includes(column))
    .map((column) => ({ name: block.header.cells[column]!, time: block.times?.cells[column] }));
  const down = block.body
    .filter(({ cells }) => !isTotalLabel(cells[0]!))
    .map(({ cells }) => ({ name: cells[0]!, time: block.times && cells[1] }));
  const [boarding, alighting] = origins === "columns" ? [across, down] : [down, across];
  const [arrivals, departures] = [alighting, boarding].map(
    (side) => new Map(side.map(({ name, time = "" }) => [name, parseClock(time) === undefined ? "" : time])),
  );
  const stations: string[] = [];
  while (boarding[0] && alighting[0]) {
    const [on, off] = [boarding[0], alighting[0]];
    const isOnlyOn = !alighting.some(({ name }) => name === on.name);
    const isOnlyOff = !boarding.some(({ name }) => name === off.name);
    // Where only the times could tell and do not, boarding comes first, so that no ride runs backwards.
    const takesOff = isOnlyOff && (!isOnlyOn || isEarlier(off.time, on.time));
    if (on.name === off.name) alighting.shift();
    stations.push((takesOff ? alighting : boarding).shift()!.name);
  }
  return withoutStrayTimes(
    unique([...stations, ...[...boarding, ...alighting].map(({ name }) => name)]).map((name) => [
      name,
      arrivals!.get(name) ?? "",
      departures!.get(name) ?? "",
    ]),
  );
}

/** A report can mix two timetables of one train. A stop whose time does not lie between its neighbours' would add a day to the journey. */
function withoutStrayTimes(calls: Call[]): Call[] {
  const minutesAt = (position: number): number | undefined =>
    calls[position] && parseClock(calls[position][2] || calls[position][1]);
  const until = (from: number, to: number): number =>
    (((to - from) % DAY_MINUTES) + DAY_MINUTES) % DAY_MINUTES;
  for (let position = calls.length - 2; position > 0; position--) {
    const [before, own, after] = [-1, 0, 1].map((step) => minutesAt(position + step));
    if (before === undefined || own === undefined || after === undefined) continue;
    if (until(before, after) < DAY_MINUTES / 2 && until(before, own) > until(before, after))
      calls[position] = [calls[position]![0], "", ""];
  }
  return calls;
}

function listStops(table: Table, blocks: Titled[], clues: Clues, note: string): Table {
  // A train that has a matrix for each of several days is listed once.
  const last = new Map(blocks.map((block) => [`${block.train}\t${block.className}`, block]));
  const hasTimes = blocks.some(({ times }) => times);
  const rows = [...last.values()].flatMap((block) =>
    callsOf(block, clues).map(([station, ...times]) => ({
      line: block.header.line,
      cells: [
        block.train ?? "",
        station,
        block.className ?? "",
        block.seats ?? "",
        ...(hasTimes ? times : []),
      ],
    })),
  );
  const headers = [blocks.some(({ train }) => train) ? "train" : "", "station", "class", "seats"];
  if (hasTimes) headers.push("arrival", "departure");
  // A matrix holds one run of a train, whatever the clock says at its later stops.
  return { ...rebuilt(table, blocks[0]!.header.line, headers, rows, note), isOnTrainDate: true };
}

function listSeats(table: Table, blocks: Titled[], note: string): Table {
  const rows = blocks.flatMap(({ header, train = "", className = "", seats, dates }) =>
    seats && dates
      ? datesBetween(...dates).map((date) => ({ line: header.line, cells: [train, date, className, seats] }))
      : [],
  );
  return rebuilt(table, blocks[0]!.header.line, ["train", "date", "class", "seats"], rows, note);
}

function listFigures(table: Table, blocks: Titled[], clues: Clues, note: string): Table {
  const { kind, options } = clues;
  const titleOf = ({ titles }: Block): string => titles.at(-1)?.cells.filter(Boolean).join(" ") ?? "";
  const areAlike =
    unique(blocks.map(({ train, className, dates }) => [train, className, dates].join())).length <
    blocks.length;
  const isSeveral = blocks.length > 1;
  const columns = [
    { name: "train", isThere: isSeveral && blocks.some(({ train }) => train) },
    { name: "date", isThere: isSeveral && kind !== "fares" && blocks.some(({ dates }) => dates) },
    { name: "class", isThere: isSeveral && blocks.some(({ className }) => className) },
    // Titles that were not understood become a column, which is then asked about.
    { name: "Title", isThere: areAlike },
  ];
  const rows = blocks.flatMap((block): Row[] => {
    const matrix = matrixOf(block, clues);
    const [first = "", last = first] = kind && kind !== "fares" ? (block.dates ?? []) : [];
    const isSpread =
      first !== last && periodAnswer(options, `A title gives the dates ${first} to ${last}`) === "spread";
    const days = isSpread ? datesBetween(first, last) : [first];
    return days.flatMap((day) => {
      const labels = [block.train ?? "", day, block.className ?? "", titleOf(block)].filter(
        (_, at) => columns[at]!.isThere,
      );
      const cells = matrixCells(
        { ...matrix, origins: matrix.origins ?? (kind ? undefined : "rows") },
        block.body,
        labels,
      );
      return cells.map((row) => ({ ...row, sharedBy: days.length }));
    });
  });
  const headers = [
    "origin",
    "destination",
    (kind && TABLES[kind].value) ?? "passengers",
    ...columns.flatMap(({ name, isThere }) => (isThere ? name : [])),
  ];
  const alsoHolds: Table["alsoHolds"] = [];
  if (isSeveral && blocks.every(({ train }) => train)) alsoHolds.push("stops");
  if (alsoHolds.length > 0 && blocks.some(({ seats, dates }) => seats && dates)) alsoHolds.push("seats");
  return { ...rebuilt(table, blocks[0]!.header.line, headers, rows, note), alsoHolds };
}

/**
 * Reads a sheet of matrices, each under a title with its train and seats, as China Railway's daily report is. The
 * same sheet gives demand, stops or seats, as the kind asks.
 */
export const unstackMatrices: Step = async (table, clues) => {
  const { kind, options, means } = clues;
  if (options.shape === "long" || options.headerLine !== undefined || kind === "stations") return undefined;
  const isCaption = (cell: string): boolean => means(cell, "train", "date", "seats", "class");
  const [first, second] = blocksIn(table.sample, isCaption).blocks;
  if (!first || first.body.length === 0 || !(first.times ?? second?.titles[0])) return undefined;

  const { blocks, rest } = blocksIn(await allRows(table), isCaption);
  const stray = [...blocks.slice(1).flatMap(({ titles }) => titles), ...rest].find(
    ({ cells }) => cells.filter(looksNumeric).length > 1 && !cells.some(isCaption),
  );
  if (stray)
    throw new InputError(
      `line ${stray.line}: the row ${quoted(stray.cells[0]!)} has figures, but is under no row of stations`,
    );
  let dates: TitleFacts["dates"];
  const titled = blocks.map((block): Titled => {
    const facts = kind ? factsIn(block.titles, clues) : {};
    // A date holds until the next.
    return { ...block, ...facts, dates: (dates = facts.dates ?? dates) };
  });
  const note = `The sheet was read as ${counted(blocks.length, "matrix", "matrices")} under titles.`;
  if (kind === "stops") return listStops(table, titled, clues, note);
  return kind === "seats" ? listSeats(table, titled, note) : listFigures(table, titled, clues, note);
};
