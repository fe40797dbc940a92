import { indexesWhere, unique } from "@/lib/collections";
import { questionError } from "@/lib/errors";
import { NO_COLUMN, type ReadOptions } from "../read-options";
import type { Row, Table } from "../table/table";
import { parseDate, parseMonth } from "../values/dates";
import { daysOf, parsePeriod, type Period } from "../values/periods";
import { isWordFor } from "../values/vocabulary";
import { isTotalWord } from "../values/words";
import { headed, rewritten, type Headed } from "./rewrite";
import type { Clues, Step } from "./step";
import { unpivot } from "./unpivot";

interface PeriodColumns {
  /** The one that the day will take the place of. */
  column: number;
  periodOf(cells: string[]): Period | undefined;
}

/** So many firsts of months, and no other day, are no coincidence. */
const TELLING_FIRSTS = 3;

const firstIn = (text: string): Period | undefined => /^(.*)-01$/.exec(parseDate(text) ?? "")?.[1];

function areFirsts(texts: string[]): boolean {
  return texts.length >= TELLING_FIRSTS && texts.every(firstIn);
}

/** How the user wants a period's figure read. */
export function periodAnswer(
  { periods }: ReadOptions,
  evidence: string,
): NonNullable<ReadOptions["periods"]> {
  if (periods) return periods;
  throw questionError({
    text: `${evidence}, so a figure may be the total of many departures. What is it?`,
    flag: "--periods spread|first-day",
    choices: [
      { label: "A total: spread it evenly over the period's days", options: { periods: "spread" } },
      { label: "One departure's: date it on the period's first day", options: { periods: "first-day" } },
    ],
  });
}

function periodColumns({ header, profiles }: Headed, { options, means }: Clues): PeriodColumns | undefined {
  const names = header.cells;
  const chosen = options.columns?.date;
  const valuesOf = (column: number): string[] =>
    unique(profiles[column]!.values).filter((text) => !isTotalWord(text));
  const named = (word: "year" | "month" | "day"): number => names.findIndex((name) => isWordFor(word, name));
  const [year, month] = [named("year"), named("month")];
  const dated = indexesWhere(names, (name, column) =>
    chosen
      ? chosen === name || chosen === `#${column + 1}`
      : means(name, "date") || (profiles[column]!.content === "date" && !means(name, "booking_date")),
  );
  const monthly = indexesWhere(names, (name, column) => {
    const values = valuesOf(column);
    return (
      values.length > 0 &&
      values.every((text) => /\D/.test(text) && parsePeriod(text)) &&
      !means(name, "train", "passengers", "fare")
    );
  });
  if (dated.length === 0 && (chosen || named("day") >= 0)) return undefined;
  if (dated.length === 0 && year >= 0 && month >= 0 && !monthly.includes(month))
    return { column: month, periodOf: (cells) => parseMonth(`${cells[year]}-${cells[month]}`) };
  const [column, rival] = dated.length > 0 ? dated : [monthly[0] ?? (month >= 0 ? month : year)];
  if (column === undefined || column < 0 || rival !== undefined) return undefined;
  const values = valuesOf(column);
  const isMonthly = areFirsts(values) || (column === month && values.every(firstIn));
  const read = isMonthly ? firstIn : parsePeriod;
  if (values.length === 0 || !values.every(read)) return undefined;
  return { column, periodOf: (cells) => read(cells[column] ?? "") };
}

function withMonthsDown(table: Table, { header }: Headed, { means }: Clues): Table | undefined {
  const names = header.cells;
  const read = areFirsts(names.filter((name) => parseDate(name))) ? firstIn : parsePeriod;
  const columns = indexesWhere(names, (name) => read(name) !== undefined);
  // Trains have numbers such as 2011 too, but seldom two in a row.
  const areYears = columns.every(
    (column, index) => Number(names[column]) === Number(names[columns[0]!]) + index,
  );
  const areMonths = columns.every((column) => read(names[column]!)!.length > 4);
  if (
    columns.length < 2 ||
    !(areMonths || areYears) ||
    names.some((name) => means(name, "date", "passengers"))
  )
    return undefined;
  return unpivot(table, header, {
    labels: new Map(columns.map((column) => [column, read(names[column]!)!])),
    totals: indexesWhere(names, isTotalWord),
    valueHeader: "passengers",
    labelHeader: "date",
    note: `Columns ${names[columns[0]!]} to ${names[columns.at(-1)!]} were each taken as a period.`,
  });
}

/** Turns the months or years of a demand table into days, in the way that the user says. */
export const spreadPeriods: Step = (given, clues) => {
  const { kind, options } = clues;
  const asGiven =
    kind === "demand" && options.columns?.date !== NO_COLUMN && !options.across
      ? headed(given, clues)
      : undefined;
  if (!asGiven) return undefined;
  const table = (!options.columns?.passengers && withMonthsDown(given, asGiven, clues)) || given;
  const found = table === given ? asGiven : headed(table, clues);
  const periods = found && periodColumns(found, clues);
  if (!found || !periods) return undefined;
  const { header, body } = found;
  const seen = unique(body.flatMap(({ cells }) => periods.periodOf(cells) ?? []));
  // With one period and a date for it, the user has said that the file is one departure's.
  if (seen.length === 0 || (seen.length === 1 && options.date !== undefined && !options.periods))
    return undefined;
  const answer = periodAnswer(options, `The file is dated by periods such as ${seen[0]}`);

  const { column } = periods;
  const keepsName = options.columns?.date !== undefined || clues.means(header.cells[column]!, "date");
  const headers = keepsName ? header.cells : header.cells.with(column, "date");
  const note =
    answer === "spread"
      ? "Each period's figure was spread evenly over its days."
      : "Each period's figure was dated on its first day.";
  return rewritten(table, header, headers, note, () => (row): Row[] => {
    const period = periods.periodOf(row.cells);
    if (!period) return [row];
    const days = answer === "spread" ? daysOf(period) : daysOf(period).slice(0, 1);
    return days.map((day) => ({ ...row, cells: row.cells.with(column, day), sharedBy: days.length }));
  });
};
