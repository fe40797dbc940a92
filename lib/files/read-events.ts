import { MAX_EVENT_DAYS, MAX_EVENTS, MAX_PERCENT, type CalendarEvent } from "@/lib/demand/events";
import { InputError, type Finding } from "@/lib/errors";
import { daysBetween } from "@/lib/rail/service-date";
import { counted, quoted } from "@/lib/text";
import { LIMITS } from "./limits";
import type { ReadOptions } from "./read-options";
import { tidyName } from "./table/cell-text";
import { openTable } from "./table/open-table";
import type { Source } from "./table/source";
import type { Row } from "./table/table";
import { dateFromSerial, parseDate, unorderedParts } from "./values/dates";
import { plainWords } from "./values/words";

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
  source: Source,
  { dateOrder }: Pick<ReadOptions, "dateOrder"> = {},
): Promise<TrainEvent[]> {
  const table = await openTable(source, {});
  const header = table.sample[0] ?? { line: 1, cells: [] };
  const columns = columnsOf(header);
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
    const change = cell("percent").replace("−", "-");
    const percent = change === "" ? null : /^[-+]?\d+\s*%?$/.test(change) ? parseInt(change) : NaN;
    if (percent !== null && !(percent >= -100 && percent <= MAX_PERCENT))
      fault("percent", `${quoted(change)} is not a whole percentage from -100 to ${MAX_PERCENT}`);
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
  return events;
}

/** A column that is not known is refused, since a misspelt `last` would cut every event to one day. */
function columnsOf({ line, cells }: Row): Partial<Record<Column, number>> {
  const columns: Partial<Record<Column, number>> = {};
  const refuse = (cause: string): never => {
    throw new InputError(
      `line ${line}: ${cause}. The columns are name and first, and if wanted last, percent and train`,
    );
  };
  cells.forEach((cell, index) => {
    const column = (Object.keys(HEADERS) as Column[]).find((key) => HEADERS[key].test(plainWords(cell)));
    if (!column) return refuse(`the column ${quoted(cell)} is not known`);
    if (column in columns) refuse(`two columns give ${quoted(column)}`);
    columns[column] = index;
  });
  for (const column of ["name", "first"])
    if (!(column in columns)) refuse(`there is no column ${quoted(column)}`);
  return columns;
}
