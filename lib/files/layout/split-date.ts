import { withCentury } from "../values/dates";
import { plainWords, wordsFor } from "../values/vocabulary";
import type { ColumnProfile } from "../table/column-profile";
import type { Layout } from "./layout";

/** Finds a date that is spread over three columns. The day's then stands for the date. */
export function placeSplitDate(
  layout: Layout,
  profiles: ColumnProfile[],
  free: Set<number>,
  isOpen: boolean,
): void {
  const { headers, columns } = layout;
  const among = (candidates: Iterable<number>, names: Set<string>): number | undefined =>
    [...candidates].find((column) => names.has(plainWords(headers[column]!)));
  const [year, month] = [among(free, wordsFor("year")), among(free, wordsFor("month"))];
  const day = among(columns.date !== undefined ? [columns.date] : isOpen ? free : [], wordsFor("day"));
  if (year === undefined || month === undefined || day === undefined) return;
  if (!profiles[day]!.values.some((value) => /^\d\d?$/.test(value))) return;
  columns.date = day;
  layout.splitDate = { year, month };
  for (const column of [year, month, day]) free.delete(column);
  layout.notes.push(
    `Columns ${headers[year]}, ${headers[month]} and ${headers[day]} together were taken as the date.`,
  );
}

/** In a spelling that can be read only one way. */
export function joinDate(year = "", month = "", day = ""): string {
  if (year + month + day === "") return "";
  return [withCentury(year), month, day].join("-");
}
