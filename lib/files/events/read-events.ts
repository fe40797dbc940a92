import { unique } from "@/lib/collections";
import { MAX_EVENT_DAYS, MAX_EVENTS, MAX_PERCENT, type CalendarEvent } from "@/lib/demand/history/events";
import { InputError, type Finding } from "@/lib/errors";
import { daysBetween } from "@/lib/service-date";
import { counted, listed, quoted } from "@/lib/text";
import { openTable } from "../layout/open-table";
import { LIMITS } from "../limits";
import type { DateOrder, ReadOptions } from "../read-options";
import { tidyName } from "../table/cell-text";
import type { SourceFile } from "../table/source-file";
import type { Row } from "../table/table";
import { dateFromSerial, orderEvidence, parseDate, unorderedParts } from "../values/dates";
import { parseNumber } from "../values/numbers";
import { plainWords } from "../values/vocabulary";

const HEADERS = {
  name: /^(name|event|holiday)$/,
  first: /^(first|first day|date|from|start)$/,
  last: /^(last|last day|to|end)$/,
  percent: /^(percent|change)$/,
  train: /^train$/,
};
const SHOWN_FAULTS = 20;

type Column = keyof typeof HEADERS;

export interface TrainEvent extends CalendarEvent {
  /** Blank for every train. */
  train: string;
}

/** A calendar file: `name`, `first`, and if wanted `last`, `percent` and `train`. */
export async function readEvents(
  source: SourceFile,
  options: Pick<ReadOptions, "dateOrder"> = {},
): Promise<{ events: TrainEvent[]; notes: string[] }> {
  const table = await openTable(source, {});
  // Titles may stand above the header.
  const header = table.sample.find(({ cells }) => cells.filter(columnOf).length > 1) ??
    table.sample[0] ?? { line: 1, cells: [] };
  const columns = columnsOf(header);
  const dateOrder = options.dateOrder ?? provenOrder(table.sample, [columns.first, columns.last]);
  const unused = header.cells.filter((cell) => cell !== "" && !columnOf(cell));
  const events: TrainEvent[] = [];
  const findings: Finding[] = [];

  function read({ line, cells, numbers }: Row): TrainEvent {
    const cell = (column: Column): string => cells[columns[column] ?? -1] ?? "";
    const fault = (column: Column, cause: string): void =>
      void findings.push({ line, column: header.cells[columns[column]!], cause });
    function date(column: Column): string {
      const text = cell(column);
      const found = dateFromSerial(numbers?.[columns[column]!] ?? 0) ?? parseDate(text, dateOrder);
      const advice =
        !dateOrder && unorderedParts(text) ? ". Give --date-order, or write it as 2025-01-31" : "";
      if (!found)
        fault(
          column,
          text === "" ? "the date is blank" : `${quoted(text)} cannot be read as a date${advice}`,
        );
      return found ?? "";
    }
    if (cells.length > header.cells.length)
      findings.push({
        line,
        cause: "the row has more cells than the header. Put quotes around a name with a comma",
      });
    const name = tidyName(cell("name"));
    if (name === "" || name.length > LIMITS.nameCharacters)
      fault("name", `give a name of 1 to ${LIMITS.nameCharacters} characters`);
    const first = date("first");
    const last = cell("last") === "" ? first : date("last");
    if (first && last && last < first) fault("last", "the last day is before the first");
    if (daysBetween(first, last) >= MAX_EVENT_DAYS)
      fault("last", `an event lasts at most ${MAX_EVENT_DAYS} days`);
    const change = cell("percent").replace(/\s*%$/, "");
    const percent = cell("percent") === "" ? null : (parseNumber(change, "point") ?? NaN);
    if (percent !== null && !(Number.isInteger(percent) && percent >= -100 && percent <= MAX_PERCENT))
      fault("percent", `${quoted(cell("percent"))} is not a whole percentage from -100 to ${MAX_PERCENT}`);
    return { name, first, last, percent, train: tidyName(cell("train")) };
  }

  for await (const rows of table.batches()) {
    for (const row of rows) {
      if (row.line > header.line && events.push(read(row)) > MAX_EVENTS)
        throw new InputError(`the calendar has more than the limit of ${counted(MAX_EVENTS, "event")}`);
    }
  }
  if (findings.length > 0)
    throw new InputError(`the calendar has ${counted(findings.length, "fault")}`, {
      findings: findings.slice(0, SHOWN_FAULTS),
    });
  return { events, notes: unused.length > 0 ? [`Columns not used: ${listed(unused.map(quoted))}.`] : [] };
}

function columnOf(header: string): Column | undefined {
  return (Object.keys(HEADERS) as Column[]).find((column) => HEADERS[column].test(plainWords(header)));
}

function columnsOf({ line, cells }: Row): Partial<Record<Column, number>> {
  const columns: Partial<Record<Column, number>> = {};
  const refuse = (cause: string): never => {
    throw new InputError(
      `line ${line}: ${cause}. The columns are name and first, and if wanted last, percent and train`,
    );
  };
  cells.map(columnOf).forEach((column, index) => {
    if (!column) return;
    if (column in columns) refuse(`two columns give ${quoted(column)}`);
    columns[column] = index;
  });
  for (const column of ["name", "first"])
    if (!(column in columns)) refuse(`there is no column ${quoted(column)}`);
  return columns;
}

/** The order of day and month that the dates prove, if they agree on one. */
function provenOrder(rows: readonly Row[], columns: (number | undefined)[]): DateOrder | undefined {
  const evidence = rows.flatMap(({ cells }) =>
    columns.map((column) => orderEvidence(cells[column ?? -1] ?? "")),
  );
  const [order, rival] = unique(evidence.filter((found) => found !== undefined && found !== "either"));
  return rival ? undefined : order;
}
