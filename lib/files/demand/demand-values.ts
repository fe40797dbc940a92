import { questionError } from "@/lib/errors";
import { MAX_PASSENGERS } from "@/lib/rail/network/line";
import { quoted } from "@/lib/text";
import { columnQuestion, isRefundFlag } from "../layout/map-columns";
import { NO_COLUMN } from "../read-options";
import { memoize } from "../records/memoize";
import type { Reading } from "../records/read-records";
import type { TableRecord } from "../records/table-record";
import { parseNumber } from "../values/numbers";
import { isRefundWord, parseSaleStatus, parseYesNo, type SaleStatus } from "../values/words";
import { daysAheadReader } from "./days-ahead";
import { summedRowsWatcher } from "./summed-rows";

export interface DemandValues {
  date: string | null;
  /** Negative for a refund. */
  passengers: number;
  waitlisted: number;
  soldOut: boolean;
  daysAhead: number | null;
}

const SIGNED = { max: MAX_PASSENGERS, negative: true };
const UNSIGNED = { max: MAX_PASSENGERS };

function isNegativePrice(text: string): boolean {
  return (
    /[-−–(]/.test(text) &&
    (parseNumber(text, "point", "money") ?? parseNumber(text, "comma", "money") ?? 0) < 0
  );
}

/** No one booking is this large, so a 1 beside it counts a ticket and does not mark the row. */
const LARGE_PARTY = 10;

/** Whether a column such as "Cancelled" counts tickets, beside the passengers, instead of saying yes or no. */
function countsCancellations({ layout, table }: Reading): boolean {
  const { status, passengers } = layout.columns;
  if (status === undefined || passengers === undefined || !isRefundFlag(layout.headers[status]!))
    return false;
  if (/(refunds|cancellations)$/i.test(layout.headers[status]!)) return true;
  return table.sample.some(({ line, cells }) => {
    const cancelled = line >= layout.firstLine ? Number(cells[status]) : 0;
    return cancelled > 1 || (cancelled === 1 && Number(cells[passengers]) >= LARGE_PARTY);
  });
}

function lessCancelled(record: TableRecord, count: number, { layout, options }: Reading): number {
  const cancelled = record.optionalNumber("status", UNSIGNED) ?? 0;
  if (cancelled === 0 || options.cancelled) return count - cancelled;
  throw questionError({
    text: `Column ${layout.headers[layout.columns.status!]} counts tickets. Are they still among the passengers beside them?`,
    flag: "--cancelled subtract, or --column status=none",
    choices: [
      { label: "Yes: subtract them", options: { cancelled: "subtract" } },
      { label: "No: they are already taken off", options: { columns: { status: NO_COLUMN } } },
    ],
  });
}

/** Reads the figures of a demand record. Undefined if the record is set aside. */
export function demandValuesReader(reading: Reading): (record: TableRecord) => DemandValues | undefined {
  const { layout, options } = reading;
  const daysAheadOf = daysAheadReader(reading);
  const statusHeader = layout.headers[layout.columns.status ?? -1] ?? "";
  const statusOf = memoize((text): SaleStatus | undefined => {
    if (text === "") return "sale";
    const flag = isRefundFlag(statusHeader) ? parseYesNo(text) : undefined;
    return flag === undefined
      ? parseSaleStatus(text)
      : flag
        ? (parseSaleStatus(statusHeader) ?? "refund")
        : "sale";
  });

  // The first refund may come long after the rows from which the layout was worked out.
  const watched = options.columns?.status ? [] : layout.categories.map(({ column }) => column);
  const marksRefund = memoize(isRefundWord);
  function watchForRefunds({ row: { line, cells } }: TableRecord): void {
    const column = watched.find((candidate) => marksRefund(cells[candidate] ?? ""));
    if (column === undefined) return;
    const text = `Line ${line} is marked ${quoted(cells[column]!)} in a column that is not used. Which column tells sales from refunds?`;
    throw questionError(columnQuestion(layout, "status", text, [column], "None: every row is a sale"));
  }

  function isRefund(record: TableRecord): boolean | "ignore" {
    if (!record.has("status")) {
      if (watched.length > 0) watchForRefunds(record);
      // With no status, the sign of the price is all that marks a refund.
      return record.has("passengers")
        ? record.has("fare") && isNegativePrice(record.raw("fare"))
        : (record.optionalNumber("fare", { max: Infinity, negative: true }) ?? 0) < 0;
    }
    const text = record.raw("status");
    const status = statusOf(text);
    if (status === undefined)
      record.fault(
        "status",
        `${quoted(text)} is known neither as a sale nor as a refund. Keep only some values (--where), or count all rows as sales (--column status=none)`,
      );
    if (status !== "cancelled") return status === "refund";
    if (options.cancelled) return options.cancelled === "subtract" || "ignore";
    throw questionError({
      text: `Line ${record.row.line} is marked ${quoted(parseSaleStatus(text) ? text : statusHeader)}. Does such a row undo a sale on another row, or is it the sale itself?`,
      flag: "--cancelled subtract|ignore",
      choices: [
        { label: "It undoes another row: subtract it", options: { cancelled: "subtract" } },
        { label: "It is the sale itself: leave it out", options: { cancelled: "ignore" } },
      ],
    });
  }

  const hasCancelledCount = countsCancellations(reading);
  const watchSums = summedRowsWatcher(reading);
  let firstIsDated: boolean | undefined;
  return (record) => {
    const date = record.date();
    // A date column that is blank all the way down is no date column, as in a quota file planned on a mean.
    if (!record.failed && (firstIsDated ??= date !== null) !== (date !== null)) {
      record.fault(
        "date",
        date === null ? "the date is blank" : "this row has a date, but the first has none",
      );
    }
    let count = record.has("passengers") ? record.number("passengers", SIGNED) : 1;
    if (hasCancelledCount) count = lessCancelled(record, count, reading);
    if (record.row.sharedBy) count /= record.row.sharedBy;
    const refund = !hasCancelledCount && isRefund(record);
    if (refund === "ignore") return void record.setAside("cancelled", count);
    if (!record.failed) watchSums?.(record, date);
    return {
      date,
      passengers: refund ? -Math.abs(count) : count,
      waitlisted: record.optionalNumber("waitlisted", UNSIGNED) ?? 0,
      soldOut: record.flag("sold_out", false),
      daysAhead: daysAheadOf(record, date),
    };
  };
}
