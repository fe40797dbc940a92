import { Readable } from "node:stream";
import { InputError } from "@/lib/errors";
import { CONTROL_TABLES, type TableFile } from "@/lib/files/write/control-tables";
import { BYTE_ORDER_MARK, toCsv, type Cell } from "@/lib/files/write/csv";
import { CsvBytes } from "@/lib/files/write/csv-bytes";
import { quotaColumns, type QuotaSheet, type RuleQuotas } from "@/lib/files/write/quota-table";
import { seatsIn } from "@/lib/rail/seating/seat-chart";
import type { CsvFormat, PlanExport } from "@/lib/schemas/exports";
import { counted } from "@/lib/text";
import { Download } from "../operation/download";

/** A workbook is made whole, in memory. */
const MAX_WORKBOOK_SHEETS = 1000;
const MAX_WORKBOOK_QUOTAS = 500_000;

/** Each write waits its turn, so small ones would take most of the time. */
const CHUNK_BYTES = 256 * 1024;

type Sheets = AsyncIterable<QuotaSheet> | Iterable<QuotaSheet>;

/** `rivals` are the outcomes of a sheet that sets several rules side by side. */
export function writeSheets(
  subject: string,
  sheets: Sheets,
  rivals: readonly RuleQuotas[],
  format: PlanExport,
): Download {
  if (format.file === "workbook") return new Download(`quotas ${subject}.xlsx`, workbook(sheets));
  return new Download(`${format.file} ${subject}.csv`, csv(sheets, rivals, format.file, format));
}

export function writeTable(fileName: string, rows: Cell[][], format: CsvFormat): Download {
  return new Download(fileName, Readable.from([Buffer.from(opening(rows, format))]));
}

function opening(rows: Cell[][], format: CsvFormat): string {
  return (format.byteOrderMark ? BYTE_ORDER_MARK : "") + toCsv(rows, format);
}

async function* csv(
  sheets: Sheets,
  rivals: readonly RuleQuotas[],
  file: TableFile,
  format: CsvFormat,
): AsyncGenerator<Uint8Array> {
  const { header, rows } = CONTROL_TABLES[file];
  const bytes = new CsvBytes(format);
  bytes.addText(opening([header(rivals, format.columns)], format));
  for await (const sheet of sheets) {
    if (file === "quotas") bytes.addRows(sheet.tickets.length, quotaColumns(sheet, format.columns));
    else bytes.addText(toCsv(rows(sheet, format.columns), format));
    if (bytes.length >= CHUNK_BYTES) yield bytes.take();
  }
  if (bytes.length > 0) yield bytes.take();
}

async function* workbook(sheets: Sheets): AsyncGenerator<Uint8Array> {
  const all: QuotaSheet[] = [];
  let quotas = 0;
  for await (const sheet of sheets) {
    quotas += sheet.tickets.length * sheet.outcomes.length + seatsIn(sheet.seatChart?.blocks ?? []);
    if (all.push(sheet) > MAX_WORKBOOK_SHEETS || quotas > MAX_WORKBOOK_QUOTAS)
      throw new InputError(
        `A workbook holds at most ${counted(MAX_WORKBOOK_SHEETS, "sheet")} and ${counted(MAX_WORKBOOK_QUOTAS, "quota")} or seat numbers. Choose fewer plans, or CSV.`,
      );
  }
  if (all.length === 0) throw new InputError("No plan matches, and a workbook needs a sheet.");
  yield (await import("@/lib/files/write/quota-workbook")).quotaWorkbook(all);
}
