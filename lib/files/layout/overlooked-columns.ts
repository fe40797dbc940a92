import { unique } from "@/lib/collections";
import type { Field } from "../fields";
import type { ReadOptions } from "../read-options";
import { parseDate } from "../values/dates";
import { isWordFor } from "../values/vocabulary";
import { isRefundWord, parseSaleStatus } from "../values/words";
import type { ColumnProfile } from "../table/column-profile";
import { headerMeans, meaningsOf } from "./header-names";
import { columnName, type Layout } from "./layout";
import { columnQuestion } from "./map-columns";

/** Spreadsheets' day numbers for the years 2000 to 2049. */
const isSerial = (text: string): boolean =>
  /^\d{5}([.,]\d+)?$/.test(text) && parseInt(text) >= 36_526 && parseInt(text) < 54_789;

/**
 * Looks among the columns that no header placed for one whose loss would change the figures: dates, without
 * which all days add into one; refunds, which would count as sales; and lines, which would join into one train.
 */
export function placeOverlooked(
  layout: Layout,
  profiles: ColumnProfile[],
  open: Field[],
  free: Set<number>,
  given: ReadOptions,
): void {
  const { headers, kind } = layout;
  function take(field: Field, column: number, role: string): void {
    layout.notes.push(`Column ${columnName(headers, column)} was taken as ${role}.`);
    layout.columns[field] = column;
    free.delete(column);
  }
  function ask(field: Field, text: string, candidates: number[]): void {
    if (candidates.length > 0)
      layout.questions.push(columnQuestion(layout, field, text, candidates, "None of them"));
  }

  if (open.includes("date")) {
    // The sales of one given departure may have only their own dates.
    const dated = [...free].filter(
      (column) =>
        profiles[column]!.content === "date" &&
        !(given.date && headerMeans(headers[column]!, "booking_date")),
    );
    // One other date on every row may be the day of the export.
    const isStamp = (column: number): boolean => {
      const [only = "", other] = unique(profiles[column]!.values);
      return given.date !== undefined && other === undefined && parseDate(only) !== given.date;
    };
    const serials = [...free].filter(
      (column) =>
        profiles[column]!.content === "number" &&
        profiles[column]!.values.every(isSerial) &&
        meaningsOf(headers[column]!).length === 0,
    );
    if (dated.length === 1 && !headerMeans(headers[dated[0]!]!, "booking_date") && !isStamp(dated[0]!))
      take("date", dated[0]!, "the date of travel");
    else if (dated.length + serials.length > 0)
      ask("date", "Which column is the date of travel?", [...dated, ...serials]);
    else if (kind === "demand" && given.date === undefined) doubtBareMonths(layout, profiles, free);
  }
  if (open.includes("status")) {
    const marking = [...free].find((column) => {
      const words = unique(profiles[column]!.values);
      return words.some(isRefundWord) && words.every((word) => parseSaleStatus(word));
    });
    if (marking !== undefined) take("status", marking, "telling sales from refunds");
  }
  if (open.includes("train") && kind === "stops") {
    const lines = [...free].filter(
      (column) => headerMeans(headers[column]!, "line") && unique(profiles[column]!.values).length > 1,
    );
    ask("train", "The stops may be those of several trains. Which column names the train?", lines);
  }
}

/** A month with no year cannot be spread over days, but its figures should not pass for one departure's either. */
function doubtBareMonths(layout: Layout, profiles: ColumnProfile[], free: Set<number>): void {
  const column = [...free].find(
    (candidate) => isWordFor("month", layout.headers[candidate]!) && profiles[candidate]!.content !== "blank",
  );
  if (column === undefined) return;
  const text = `Column ${layout.headers[column]} suggests that each figure is a month's total, but no year was found. To spread them over their days, write months as 2025-01.`;
  layout.questions.push(columnQuestion(layout, "date", text, [], "The figures are for one departure"));
}
