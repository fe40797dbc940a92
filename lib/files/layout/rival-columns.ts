import { unique } from "@/lib/collections";
import type { Field } from "../fields";
import type { ReadOptions } from "../read-options";
import type { ColumnProfile } from "../table/column-profile";
import { parseDate } from "../values/dates";
import { mentions, plainWords } from "../values/vocabulary";
import { headerMeans, meaningsOf } from "./header-names";
import { columnName, type Layout } from "./layout";
import { columnQuestion } from "./map-columns";

interface Doubt {
  field: Field;
  text: string;
  rivals: number[];
  noneLabel?: string;
}

type Finder = (layout: Layout, profiles: ColumnProfile[], unused: number[]) => Doubt[];

/** "Date" may be the day of sale, and a train may have started the day before its passenger. */
const secondDate: Finder = ({ headers, columns: { date }, splitDate }, profiles, unused) => {
  if (date === undefined || splitDate) return [];
  const datesAt = (column: number): string[] =>
    profiles[column]!.values.slice(0, 200).map(
      (text) => parseDate(text, "dmy") ?? parseDate(text, "mdy") ?? "",
    );
  const isVague = mentions(headers[date]!, "day") && !plainWords(headers[date]!).includes(" ");
  const rivals = unused.filter((column) => {
    const header = headers[column]!;
    if (
      profiles[column]!.content !== "date" ||
      headerMeans(header, "booking_date") ||
      mentions(header, "details")
    )
      return false;
    const [own, other] = [datesAt(date), datesAt(column)];
    if (other.every((day, row) => day === own[row])) return false;
    return (
      mentions(header, { header: "origin" }, { header: "train" }) ||
      (isVague && other.every((day, row) => day >= own[row]!))
    );
  });
  return rivals.length > 0
    ? [{ field: "date", text: "More than one column could be the date of travel. Which is it?", rivals }]
    : [];
};

/** Two more columns of stations may be the passenger's, and those in use the train's own ends. */
const secondPair: Finder = ({ headers, columns: { origin, destination } }, profiles, unused) => {
  if (origin === undefined || destination === undefined) return [];
  const [from, to] = [profiles[origin]!.values, profiles[destination]!.values];
  const stations = new Set([...from, ...to]);
  const others = unused.filter((column) => {
    const { content, values } = profiles[column]!;
    const isCopy = [from, to].some((own) => own.join() === values.join());
    return (
      content === "text" &&
      !isCopy &&
      !mentions(headers[column]!, { header: "train" }, { header: "line" }, "details") &&
      values.some((value) => stations.has(value))
    );
  });
  // A lone column that names stations is more often a place of change or of sale.
  const rivals =
    others.length > 1
      ? others
      : others.filter((column) =>
          mentions(headers[column]!, { header: "boarding" }, { header: "alighting" }),
        );
  if (rivals.length === 0) return [];
  return (["origin", "destination"] as const).map((field) => ({
    field,
    text: `More than one column could be the passenger's ${field}. Which is it?`,
    rivals,
  }));
};

function unlikeCount(values: string[], isVague: boolean): string | undefined {
  const hasCents =
    values.every((value) => /^-?[\d.,' ]*\d[.,]\d\d?$|^-?\d+$/.test(value)) &&
    values.some((value) => /[.,](?!00)\d\d$/.test(value));
  if (isVague && hasCents) return "amounts of money";
  const counts = values.length > 3 && values.every((value, row) => Number(value) === Number(values[0]) + row);
  const areLong =
    values.length > 1 &&
    unique(values).length === values.length &&
    values.every((value) => /^\d{6,}$/.test(value) && value.length === values[0]!.length);
  return (isVague && (counts || areLong)) || (counts && Number(values[0]) >= 1000)
    ? "serial numbers"
    : undefined;
}

/** "Sales" may be money, and "Tickets" their numbers. */
const doubtfulCount: Finder = ({ headers, columns: { passengers } }, profiles, unused) => {
  if (passengers === undefined || headers[passengers] === "passengers") return [];
  const header = headers[passengers]!;
  const isVague = header === "" || mentions(header, "vagueCounts");
  const numeric = unused.filter((column) => profiles[column]!.content === "number");
  const look = unlikeCount(profiles[passengers]!.values, isVague && (header !== "" || numeric.length > 0));
  const text = `Column ${columnName(headers, passengers)} looks like ${look}. Which column holds the passengers?`;
  if (look)
    return [{ field: "passengers", text, rivals: numeric, noneLabel: "None: each row is one ticket" }];
  const rivals = numeric.filter((column) =>
    meaningsOf(headers[column]!).some(({ meaning }) => meaning === "passengers"),
  );
  return isVague && rivals.length > 0
    ? [{ field: "passengers", text: "More than one column could be the passengers. Which is it?", rivals }]
    : [];
};

/** Asks where a column that the headers chose has a rival, or does not look like what its header says. */
export function doubtChosenColumns(
  layout: Layout,
  profiles: ColumnProfile[],
  unused: number[],
  { columns = {} }: ReadOptions,
): void {
  for (const { field, text, rivals, noneLabel } of [secondDate, secondPair, doubtfulCount].flatMap((find) =>
    find(layout, profiles, unused),
  ))
    if (columns[field] === undefined)
      layout.questions.push(
        columnQuestion(layout, field, text, [layout.columns[field]!, ...rivals], noneLabel),
      );
}
