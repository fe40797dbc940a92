import type { Question } from "@/lib/errors";
import { demandValuesReader } from "@/lib/files/demand/demand-values";
import { holdsSales, TABLES, type Field } from "@/lib/files/fields";
import { isFeed } from "@/lib/files/gtfs/feed";
import { previewFeed, type FeedPreview } from "@/lib/files/gtfs/preview-feed";
import { detectLayout } from "@/lib/files/layout/detect-layout";
import { kindOfTable } from "@/lib/files/layout/kind-of-table";
import { kindToRead } from "@/lib/files/layout/kind-to-read";
import type { Layout } from "@/lib/files/layout/layout";
import { openTable, reshaped } from "@/lib/files/layout/open-table";
import type { ImportOptions } from "@/lib/files/read-options";
import { Ledger } from "@/lib/files/records/ledger";
import { readRecords, type Reading } from "@/lib/files/records/read-records";
import type { TableRecord } from "@/lib/files/records/table-record";
import { ruleReader, stopFigure } from "@/lib/files/stops/read-stops";
import type { SourceFile } from "@/lib/files/table/source-file";
import type { TableFormat } from "@/lib/files/table/table";
import type { Store } from "../db/database";
import type { Failure, ImportKind } from "../import-log/report";
import { failureOf } from "./import-files";
import { recallMapping, signatureOf } from "./mappings";

/** A file's first rows as they are and as they are understood. It holds as much as could be worked out. */
export interface Preview {
  kind?: ImportKind;
  format?: TableFormat;
  remembered?: { fileName: string; options: ImportOptions } | null;
  raw?: { line: number; cells: string[] }[];
  layout?: Pick<Layout, "kind" | "headerLine" | "headers" | "columns" | "spread">;
  parsed?: {
    fields: Field[];
    rows: { line: number; values: { raw: string; value: string }[]; fault?: string }[];
  };
  feed?: FeedPreview;
  questions: Question[];
  failure?: Failure;
}

const ROWS = 8;
const COLUMNS = 14;

export async function previewFile(
  store: Store,
  source: SourceFile,
  options: ImportOptions,
): Promise<Preview> {
  const preview: Preview = { questions: [] };
  try {
    if (options.kind === "gtfs" || (await isFeed(source)))
      return { ...preview, kind: "gtfs", feed: await previewFeed(source, options) };
    let table = await openTable(source, options);
    const kind = options.kind ?? (await kindOfTable(table, source.name, options));
    const rowsUpTo = (line: number): Preview["raw"] =>
      table.sample.slice(0, table.sample.filter((row) => row.line <= line).length + ROWS).map((row) => ({
        line: row.line,
        cells: row.cells.slice(0, COLUMNS).map((cell) => cell.slice(0, 80)),
      }));
    Object.assign(preview, {
      kind,
      format: table.format,
      raw: rowsUpTo(1),
      remembered: await recallMapping(store, signatureOf(table.sample)),
    });
    const readAs = kindToRead(kind, table.sample, options);
    table = await reshaped(table, options, readAs);
    const layout = detectLayout(table, readAs, options);
    const { headerLine, headers, columns, spread } = layout;
    Object.assign(preview, {
      layout: { kind: readAs, headerLine, headers, columns, spread },
      raw: rowsUpTo(layout.firstLine - 1),
    });
    preview.parsed = await parseFirstRows({ table, layout, options, ledger: new Ledger() });
  } catch (error) {
    const failure = failureOf(error);
    Object.assign(preview, failure.questions.length > 0 ? { questions: failure.questions } : { failure });
  }
  return preview;
}

async function parseFirstRows(reading: Reading): Promise<Preview["parsed"]> {
  const { layout, options } = reading;
  const { fields: possible, required } = TABLES[layout.kind];
  const fields = possible.filter(
    (field) =>
      required.includes(field) ||
      layout.columns[field] !== undefined ||
      layout.spread?.field === field ||
      options[field as "train"] !== undefined,
  );
  const demandOf = demandValuesReader(reading);
  const rows: NonNullable<Preview["parsed"]>["rows"] = [];
  await readRecords(
    reading,
    (record) => {
      const passengers = holdsSales(layout.kind) ? (demandOf(record)?.passengers ?? 0) : 0;
      const values = fields.map((field) => ({
        raw: record.raw(field).slice(0, 80),
        value: String((field === "passengers" ? passengers : valueOf(record, field, reading)) ?? "").replace(
          /^NaN$/,
          "",
        ),
      }));
      rows.push({ line: record.row.line, values, fault: record.faults[0]?.cause });
    },
    ROWS,
  );
  return { fields, rows };
}

function valueOf(record: TableRecord, field: Field, reading: Reading): string | number | null {
  const { seats } = reading.options as ImportOptions;
  if (field === "date") return record.date();
  if (field === "booking_date") return record.bookingDate() ?? null;
  if (field === "seats" && seats !== undefined) return seats;
  if (reading.layout.kind === "stops" && (field === "km" || field === "seats"))
    return stopFigure(record, field, { max: Infinity, negative: true });
  if (["fare", "seats", "sequence", "waitlisted"].includes(field))
    return record.optionalNumber(field, { max: Infinity, negative: true });
  if (field === "sold_out") return record.flag(field, false) ? "yes" : "no";
  if (field === "boarding" || field === "alighting") return ruleReader(reading, field)(record) ? "yes" : "no";
  return record.text(field);
}
