import { InputError } from "@/lib/errors";
import { addDays } from "@/lib/service-date";
import { quoted } from "@/lib/text";
import { DATE_ORDERS, type DateOrder } from "../read-options";
import { dateQuestionError } from "../values/date-question";
import { orderEvidence, parseDate } from "../values/dates";
import { datesBetween } from "../values/periods";
import { isWordFor } from "../values/vocabulary";
import { periodAnswer } from "./periods";
import { headed, rewritten } from "./rewrite";
import type { Step } from "./step";

const MAX_DAYS = 3660;

function orderOf(cells: { text: string; line: number }[]): DateOrder | undefined {
  const verdicts = cells.map(({ text }) => orderEvidence(text));
  const proven = DATE_ORDERS.find((order) => verdicts.includes(order));
  const doubtful = cells[verdicts.indexOf("either")];
  if (!proven && doubtful) throw dateQuestionError(doubtful.text, doubtful.line, false);
  return proven;
}

/** Gives a row for each day from a first date to a last. Seats hold on each; demand may be their total. */
export const expandDateRanges: Step = (table, clues) => {
  const { kind, options } = clues;
  const found =
    (kind === "seats" || kind === "demand") && !options.columns?.date ? headed(table, clues) : undefined;
  if (!found) return undefined;
  const { header, body, profiles } = found;
  const [start = -1, end = -1] = (["rangeStart", "rangeEnd"] as const).map((word) =>
    header.cells.findIndex((name, column) => isWordFor(word, name) && profiles[column]!.content === "date"),
  );
  // Beside a date of travel, a range is a ticket's validity.
  const isDated = header.cells.some(
    (name, column) => column !== start && column !== end && clues.means(name, "date"),
  );
  if (start < 0 || end < 0 || isDated) return undefined;
  const order =
    options.dateOrder ??
    orderOf(
      body.flatMap(({ cells, line }) => [start, end].map((column) => ({ text: cells[column] ?? "", line }))),
    );
  const isRanged = body.some(({ cells }) => cells[start] !== cells[end]);
  const answer =
    kind === "demand" && isRanged ? periodAnswer(options, "The rows have a first and a last date") : "spread";

  const note = `Each row was taken for ${answer === "spread" ? "every day" : "the first day"} from ${header.cells[start]} to ${header.cells[end]}.`;
  return rewritten(table, header, header.cells.with(start, "date").with(end, ""), note, () => (row) => {
    const [first, last] = [start, end].map((column) => parseDate(row.cells[column] ?? "", order ?? "dmy"));
    // A bad first date is reported as any bad date is.
    if (!first) return [row];
    if (!last || last < first || last > addDays(first, MAX_DAYS))
      throw new InputError(
        `line ${row.line}, column ${header.cells[end]}: ${quoted(row.cells[end] ?? "")} is not a date within ten years after ${first}`,
      );
    const days = answer === "spread" ? datesBetween(first, last) : [first];
    return days.map((day) => ({
      ...row,
      cells: row.cells.with(start, day).with(end, ""),
      sharedBy: days.length,
    }));
  });
};
