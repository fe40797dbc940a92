import { indexesWhere, largest } from "@/lib/collections";
import { InputError, type Question } from "@/lib/errors";
import { nameKey } from "@/lib/rail/network/name-key";
import { listedFew, quoted } from "@/lib/text";
import { FIELD_LABELS, holdsSales, IMPOSSIBLE_CONTENT, TABLES, type Field } from "../fields";
import { NO_COLUMN } from "../read-options";
import { looksNumeric } from "../values/numbers";
import { plainWords, wordsFor } from "../values/vocabulary";
import { parseSaleStatus, parseYesNo } from "../values/words";
import type { ColumnProfile } from "../table/column-profile";
import { headerMeans, meaningsOf } from "./header-names";
import { columnName, type Layout } from "./layout";

/** The column that a user means by a header or a position. */
export function findColumn(headers: readonly string[], reference: string): number {
  const byName = headers.findIndex((header) => header !== "" && nameKey(header) === nameKey(reference));
  const column =
    byName >= 0 ? byName : /^#?\d+$/.test(reference) ? Number(reference.replace("#", "")) - 1 : -1;
  if (column >= 0 && column < headers.length) return column;
  const names = headers.map((_, index) => quoted(columnName(headers, index)));
  throw new InputError(
    `there is no column ${quoted(reference)}, only ${listedFew(names, 40, "other column")}`,
  );
}

export function columnQuestion(
  { headers }: Layout,
  field: Field,
  text: string,
  candidates: number[],
  noneLabel?: string,
): Question {
  const choices = candidates.map((column) => ({
    label: columnName(headers, column),
    options: { columns: { [field]: `#${column + 1}` } },
  }));
  if (noneLabel) choices.push({ label: noneLabel, options: { columns: { [field]: NO_COLUMN } } });
  return { text, flag: `--column ${field}=NAME${noneLabel ? `, or ${field}=${NO_COLUMN}` : ""}`, choices };
}

/** A header such as "Refund" over yes and no, which marks refunds as a status column does. */
export function isRefundFlag(header: string): boolean {
  return ["refund", "cancelled"].includes(
    parseSaleStatus(plainWords(header).replace(/^is |^是否|标志$/g, "")) ?? "",
  );
}

/** No day or date is written so, whatever the header is in another language. */
export function areTrainNumbers(values: string[]): boolean {
  return values.length > 0 && values.every((value) => /^(?!(19|20)\d\d$)[1-9]\d{2,3}$/.test(value));
}

/** "CAN" or "REF". Under a header for a status it is reported, instead of being counted as a sale. */
function abbreviatesRefund(value: string): boolean {
  const start = value.toLowerCase();
  return (
    /^[A-Z]{3,5}$/.test(value) &&
    [...wordsFor("refund"), ...wordsFor("cancelled")].some((word) => word.startsWith(start))
  );
}

/** "Departure" over times is no origin, and "Type" over "Adult" says nothing of refunds. */
function couldHold(field: Field, header: string, { content, values }: ColumnProfile): boolean {
  if (field === "status")
    return (
      (isRefundFlag(header) && content === "number" && values.every((value) => /^\d+$/.test(value))) ||
      values.some(
        (value) => (isRefundFlag(header) ? parseYesNo(value) : parseSaleStatus(value)) !== undefined,
      ) ||
      (isRefundFlag(header) && content === "blank") ||
      values.some(abbreviatesRefund)
    );
  if (field === "date" && areTrainNumbers(values)) return false;
  // Some bad values among the figures, or dates in an unknown spelling, are faults to report.
  if (
    content === "text" &&
    values.some((value) => (field === "date" ? /\d/.test(value) : looksNumeric(value)))
  )
    return true;
  return !IMPOSSIBLE_CONTENT[field]?.includes(content);
}

/** Other numbers of a sale, such as a booking's, may stand on several rows that all count. */
const REFERENCE = /^((booking|event) )?ref(erence)?$/;

/** Gives each field that is still open the free column whose header fits it best, and asks where two fit alike. */
export function mapByHeaders(
  layout: Layout,
  profiles: ColumnProfile[],
  open: Field[],
  free: Set<number>,
): void {
  const { headers, kind } = layout;
  // In a quota file, what was sold is no rival to the demand, and the day of the release is no day of travel.
  if (headers.includes("demand") && headers.some((header) => /^quota(_|$)/.test(header)))
    for (const header of ["sold", "release_date"]) free.delete(headers.indexOf(header));
  const meanings = headers.map((header, column) => (free.has(column) ? meaningsOf(header) : []));
  for (const field of open) {
    if (field === "reference") {
      const column = [...free].find((candidate) => REFERENCE.test(plainWords(headers[candidate]!)));
      if (column !== undefined) layout.columns.reference = column;
      free.delete(column ?? -1);
      continue;
    }
    // Until the date of travel is known, a booking date stays free, since the user may choose it as that.
    if (field === "booking_date" && layout.columns.date === undefined) continue;
    const strengths = meanings.map((matches, column) => {
      const strength = free.has(column)
        ? (matches.find(({ meaning }) => meaning === field)?.strength ?? 0)
        : 0;
      // The plain form's own name always holds, so that bad values in it are reported as such.
      return strength > 0 &&
        ((strength === 3 && field !== "status") || couldHold(field, headers[column]!, profiles[column]!))
        ? strength
        : 0;
    });
    const best = largest(strengths);
    // "Date" beside "Travel date" may be the day of sale, and "Origin" beside "Boarding station" the train's own.
    // Which of "Price" and "Price with railcard" to use is the planner's decision.
    const isRival = (column: number): boolean =>
      (field === "date" && profiles[column]!.content === "date") ||
      ((field === "origin" || field === "destination") &&
        profiles[column]!.content === "text" &&
        headerMeans(headers[column]!, "boarding", "alighting")) ||
      (field === "fare" && best < 3);
    const candidates = indexesWhere(
      strengths,
      (strength, column) => strength > 0 && (strength === best || isRival(column)),
    );
    // Sales need a price only for its sign, which any of them shows. Dates of booking and issue hardly differ.
    const anyWillDo = field === "booking_date" || (field === "fare" && holdsSales(kind));
    if (candidates.length === 1 || (candidates.length > 1 && anyWillDo)) {
      layout.columns[field] = candidates[0];
      free.delete(candidates[0]!);
    } else if (candidates.length > 1) {
      const text = `More than one column could be the ${FIELD_LABELS[field].toLowerCase()}. Which is it?`;
      layout.questions.push(
        columnQuestion(
          layout,
          field,
          text,
          candidates,
          TABLES[kind].required.includes(field) ? undefined : "None of them",
        ),
      );
    }
  }
}

/** Whether a table without a count is a list of single tickets: it numbers or dates its sales, or repeats rows. */
export function looksLikeSales(
  { headers, columns }: Layout,
  profiles: ColumnProfile[],
  free: Set<number>,
): boolean {
  function mayBeCount(column: number): boolean {
    const [header, { content, values }] = [headers[column]!, profiles[column]!];
    const numbersRows =
      values.length > 2 && values.every((value, row) => Number(value) === Number(values[0]) + row);
    if (content !== "number" || (numbersRows && column === 0)) return false;
    // Small numbers under "Ticket" or "No. of booking", after the stations, count tickets as likely as name them.
    if (headerMeans(header, "ticket_id"))
      return (
        column > columns.destination! &&
        !/\bid\b/.test(plainWords(header)) &&
        values.every((value) => value.length < 4)
      );
    return meaningsOf(header).length === 0 || headerMeans(header, "seats", "passengers");
  }
  if ([...free].some(mayBeCount)) return false;
  if (
    (columns.status ?? columns.booking_date) !== undefined ||
    [...free].some((column) => headerMeans(headers[column]!, "ticket_id", "booking_date"))
  )
    return true;
  const keyColumns = [
    columns.train,
    columns.date,
    columns.class,
    columns.origin,
    columns.destination,
  ].flatMap((column) => (column === undefined ? [] : [profiles[column]!.values]));
  const keys = (keyColumns[0] ?? []).map((_, row) => keyColumns.map((values) => values[row]).join("\t"));
  return (
    new Set(keys).size < keys.length &&
    [...free].every(
      (column) => meaningsOf(headers[column]!).length > 0 || profiles[column]!.content === "blank",
    )
  );
}
