import { utils, write, type CellObject, type WorkSheet } from "@e965/xlsx";
import { unique } from "@/lib/collections";
import { describeMarks, SEAT_MARKS, seatMarker, type SeatMark } from "@/lib/rail/controls/seat-marks";
import { hasBuckets, pairsIn, totalsByPair } from "@/lib/rail/network/buckets";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { CONTROL_SHEETS } from "../control-sheets";
import { CONTROL_FILES, CONTROL_TABLES, type TableFile } from "./control-tables";
import type { Cell } from "./csv";
import {
  LAPSE_COLUMNS,
  PLAIN_QUOTA_COLUMNS,
  withBucketColumns,
  type QuotaColumn,
  type QuotaSheet,
  type RuleQuotas,
} from "./quota-table";

const MAX_NAME = 31;
const COLUMNS: QuotaColumn[] = [
  ...PLAIN_QUOTA_COLUMNS.filter((column) => column !== "selling"),
  "train_id",
  "class_id",
  "origin_id",
  "destination_id",
  "selling",
];

/** A matrix of planned seats a sheet, origins down the side, and then the controls of them all. Names are text cells, so none can be run as a formula. */
export function quotaWorkbook(sheets: readonly QuotaSheet[]): Uint8Array {
  const workbook = utils.book_new();
  const taken = new Set(["history", ...Object.values(CONTROL_SHEETS).map((name) => name.toLowerCase())]);
  for (const sheet of sheets) {
    for (const outcome of sheet.outcomes) {
      const title = [sheet.train, sheet.className, sheet.date, outcome.rule].filter(Boolean);
      const marks = pairsIn(sheet.tickets).map(seatMarker(sheet.tickets, outcome.controls));
      const [rows, key] = [matrixRows(sheet, outcome, marks), describeMarks(marks)];
      const heading = key ? `Planned seats: ${title.join(", ")}. ${key}` : `Quotas: ${title.join(", ")}`;
      const worksheet = utils.aoa_to_sheet([[heading], ...rows], { dense: true });
      worksheet["!cols"] = rows[0]!.map((label) => ({
        wch: Math.min(28, Math.max(7, (label as string).length + 2)),
      }));
      utils.book_append_sheet(
        workbook,
        worksheet,
        freeName(title.slice(0, sheet.outcomes.length > 1 ? undefined : -1).join(" "), taken),
      );
    }
  }
  const files: TableFile[] = [...CONTROL_FILES];
  if (sheets.some(({ seatChart }) => seatChart)) files.push("seats");
  if (sheets.some(({ seatChart }) => seatChart?.unseated.length)) files.push("unseated");
  for (const file of files)
    utils.book_append_sheet(workbook, controlSheet(file, sheets), CONTROL_SHEETS[file]);
  return write(workbook, {
    type: "buffer",
    bookType: "xlsx",
    compression: true,
    bookSST: true,
  }) as Uint8Array;
}

function controlSheet(file: TableFile, sheets: readonly QuotaSheet[]): WorkSheet {
  const { header, rows } = CONTROL_TABLES[file];

  const plain = (cell: Cell): string | number | undefined =>
    typeof cell === "object" ? Number(cell.decimal) : cell === "" ? undefined : cell;
  const columns = [
    ...(sheets.some(({ tickets }) => hasBuckets(tickets)) ? withBucketColumns(COLUMNS) : COLUMNS),
    ...(sheets.some(({ outcomes }) => outcomes[0]!.lapse) ? LAPSE_COLUMNS : []),
  ];
  const headers = header(sheets[0]!.outcomes, columns);
  const worksheet = utils.aoa_to_sheet(
    [headers, ...sheets.flatMap((sheet) => rows(sheet, columns).map((row) => row.map(plain)))],
    { dense: true },
  );
  worksheet["!cols"] = headers.map(() => ({ wch: 14 }));
  return worksheet;
}

/** A sign is part of its cell's number format, so the figures can still be added up. */
function matrixRows(
  { stops, tickets: all }: QuotaSheet,
  { controls }: RuleQuotas,
  marks: readonly SeatMark[],
): (string | CellObject)[][] {
  const [tickets, planned] = [ticketsOf(stops), totalsByPair(all, controls.planned)];
  const cellOf = (pair: number): CellObject => {
    const { sign } = SEAT_MARKS[marks[pair]!];
    return { t: "n", v: planned[pair]!, ...(sign && { z: `"${sign}"0` }) };
  };
  const stationsAt = (end: "from" | "to"): string[] =>
    unique(
      unique(tickets.map((ticket) => ticket[end]))
        .sort((a, b) => a - b)
        .map((position) => stops[position]!.station),
    );
  const [origins, destinations] = [stationsAt("from"), stationsAt("to")];
  const nameOf = (station: string): string => stops.find((stop) => stop.station === station)!.name;
  const rows = origins.map((origin): (string | CellObject)[] => [nameOf(origin)]);
  tickets.forEach(
    ({ from, to }, ticket) =>
      (rows[origins.indexOf(stops[from]!.station)]![1 + destinations.indexOf(stops[to]!.station)] =
        cellOf(ticket)),
  );
  return [["Origin \\ Destination", ...destinations.map(nameOf)], ...rows];
}

/** Excel wants sheet names that are short, distinct whatever their case, and free of a few signs. */
function freeName(wanted: string, taken: Set<string>): string {
  const base = wanted.replace(/[\\/?*[\]:']/g, "-") || "Quotas";
  for (let number = 1; ; number++) {
    const suffix = number === 1 ? "" : ` (${number})`;
    const name = base.slice(0, MAX_NAME - suffix.length).toWellFormed() + suffix;
    if (taken.size < taken.add(name.toLowerCase()).size) return name;
  }
}
