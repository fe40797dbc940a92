import type { Field } from "../fields";
import type { ColumnProfile } from "../table/column-profile";
import { parseClock } from "../values/clock";
import type { Meaning } from "../values/languages/language";
import { plainWords } from "../values/vocabulary";
import { headerMeans } from "./header-names";
import type { Layout } from "./layout";

/**
 * Finds the times among the columns of a stops table. Their headers are the words that elsewhere mean an origin, a
 * destination or a date, so the values must fit as well.
 */
export function placeTimes(
  layout: Layout,
  profiles: ColumnProfile[],
  open: Field[],
  free: Set<number>,
): void {
  function says(column: number, meaning: Meaning, abbreviation?: RegExp): boolean {
    const header = layout.headers[column]!;
    return [header, header.replace(/时间|時間|時刻$|s?zeit$/, ""), ...plainWords(header).split(" ")].some(
      (word) => headerMeans(word, meaning) || abbreviation?.test(word),
    );
  }
  function mostly(column: number, fits: (value: string) => boolean): boolean {
    const values = profiles[column]!.values.filter((value) => /\d/.test(value));
    return values.length > 0 && values.filter(fits).length >= values.length / 2;
  }
  function place(field: Field, fits: (column: number) => boolean): void {
    const column =
      open.includes(field) && layout.columns[field] === undefined ? [...free].find(fits) : undefined;
    if (column === undefined) return;
    layout.columns[field] = column;
    free.delete(column);
  }
  const holdsTimes = (column: number): boolean => mostly(column, (value) => parseClock(value) !== undefined);

  place("departure", (column) => holdsTimes(column) && says(column, "origin", /^(dep|dept|departs)$/));
  place("arrival", (column) => holdsTimes(column) && says(column, "destination", /^(arr|arrives|an)$/));
  place("departure", (column) => holdsTimes(column) && headerMeans(layout.headers[column]!, "time"));
  place("day", (column) => mostly(column, (value) => /^\+?\d$/.test(value)) && says(column, "date"));
}
