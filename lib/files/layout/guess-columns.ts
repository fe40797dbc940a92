import { indexesWhere } from "@/lib/collections";
import { TABLES, type TableKind } from "../fields";
import { parseYesNo } from "../values/words";
import type { ColumnProfile } from "../table/column-profile";
import type { Layout } from "./layout";

type Columns = Layout["columns"];

/** Columns of a table with no header, from what they hold and the plain form's order. Doubtful ones are left out. */
export function guessColumns(kind: TableKind, profiles: ColumnProfile[]): Columns {
  const holding = (content: string): number[] =>
    indexesWhere(profiles, (profile) => profile.content === content);
  const [texts, numbers, dates] = [holding("text"), holding("number"), holding("date")];
  if (kind === "stations") return texts.length === 1 ? { station: texts[0] } : {};
  // A coach's number could as well be its train, its class or its seats.
  if (kind === "coaches") return {};
  if (kind === "stops") return guessStops(profiles, texts, numbers);

  const date = dates.length === 1 && kind !== "fares" ? dates[0] : undefined;
  const pair = kind === "seats" ? [] : stationColumns(profiles, texts, numbers);
  const [train, className] = texts.filter((column) => !pair.includes(column));
  const amounts = numbers.filter((column) => !pair.includes(column));
  const isHour = (column: number): boolean =>
    column < amounts.at(-1)! &&
    column === (date ?? -2) + 1 &&
    profiles[column]!.values.every((value) => Number(value) <= 24);
  // The plain form puts the train first, and the figure after the stations.
  const numbered = train === undefined && date === 1 && amounts[0] === 0 ? 0 : undefined;
  const [value, ...rivals] = amounts.filter((column) => !isHour(column) && column !== numbered);
  return {
    date,
    origin: pair[0],
    destination: pair[1],
    train: train ?? numbered,
    class: className,
    [TABLES[kind].value!]: rivals.length === 0 ? value : undefined,
  };
}

/** The two neighbouring columns that share the most values; the last two of text if none share any. */
function stationColumns(profiles: ColumnProfile[], texts: number[], numbers: number[]): number[] {
  const candidates = texts.length >= 2 ? texts : [...texts, ...numbers.slice(0, -1)].sort((a, b) => a - b);
  const overlaps = candidates.slice(1).map((column, index) => {
    const before = new Set(profiles[candidates[index]!]!.values);
    return {
      pair: [candidates[index]!, column],
      shared: new Set(profiles[column]!.values.filter((value) => before.has(value))).size,
    };
  });
  return overlaps.length === 0 ? [] : overlaps.reduce((a, b) => (b.shared >= a.shared ? b : a)).pair;
}

function guessStops(profiles: ColumnProfile[], texts: number[], numbers: number[]): Columns {
  const distinct = (column: number): number => new Set(profiles[column]!.values).size;
  const flags = texts.filter((column) =>
    profiles[column]!.values.every((value) => parseYesNo(value) !== undefined),
  );
  const names = texts.filter((column) => !flags.includes(column));
  const isCode = (column: number): boolean =>
    profiles[column]!.values.every((value) => /^[A-Z\d]{1,6}$/.test(value));
  const rank = (column: number): number => distinct(column) - (isCode(column) ? 0.5 : 0);
  const station = names.length === 0 ? undefined : names.reduce((a, b) => (rank(b) > rank(a) ? b : a));
  const after = names.filter((column) => column > station!);
  const shareOfSteps = (column: number, test: (step: number) => boolean): number => {
    const values = profiles[column]!.values.map((value) => parseFloat(value.replace(",", ".")));
    return (
      values.slice(1).filter((value, index) => test(value - values[index]!)).length / (values.length - 1)
    );
  };
  const sequence = numbers.find((column) => shareOfSteps(column, (step) => step === 1) > 0.6);
  // Seats may rise too. Distances start at zero, or have the seats after them.
  const km = numbers.find(
    (column) =>
      column !== sequence &&
      shareOfSteps(column, (step) => step > 0) > 0.6 &&
      (parseFloat(profiles[column]!.values[0]!) === 0 || column < numbers.at(-1)!),
  );
  const code = [...after, ...names.filter(isCode)].find(
    (column) => column !== station && distinct(column) === distinct(station!),
  );
  return {
    train: [...names, ...numbers].find(
      (column) => column < station! && ![sequence, km, code].includes(column),
    ),
    sequence,
    station,
    code,
    class: after.find((column) => distinct(column) < distinct(station!)),
    km,
    seats: numbers.find((column) => column > station! && column !== sequence && column !== km),
    ...(flags.length === 2 && { boarding: flags[0], alighting: flags[1] }),
  };
}
