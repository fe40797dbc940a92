import { InputError, questionError } from "@/lib/errors";
import { nameKey } from "@/lib/rail/station-match";
import { counted, quoted } from "@/lib/text";
import { TABLES, type Field } from "../fields";
import { NO_VALUE } from "../layout/find-matrix";
import { columnName, type Layout } from "../layout/layout";
import { LIMITS } from "../limits";
import type { ReadOptions } from "../read-options";
import type { OpenTable } from "../table/open-table";
import type { Row } from "../table/table";
import { isRemark, isTotalLabel, mentionsTotal } from "../values/words";
import { Conventions } from "./conventions";
import type { Ledger } from "./ledger";
import { memoize } from "./memoize";
import { TableRecord } from "./table-record";

/** A table with all that is needed to read it. */
export interface Reading {
  table: OpenTable;
  layout: Layout;
  options: ReadOptions;
  ledger: Ledger;
  /** Called as the file is read. It may throw to stop. */
  onProgress?: (share: number) => void;
}

const LABEL_FIELDS: Field[] = ["train", "date", "class", "origin", "destination", "station", "sequence"];

/**
 * Hands each record of data to `use`, and enters every row in the ledger: used, bad, or set aside. Totals,
 * footers and filtered rows never reach `use`. With a `limit`, stops after that many records.
 */
export async function readRecords(
  { table, layout, options, ledger, onProgress }: Reading,
  use: (record: TableRecord) => void,
  limit = Infinity,
): Promise<void> {
  if (layout.questions.length > 0) throw questionError(...layout.questions);
  for (const note of [...table.notes, ...layout.notes]) ledger.notes.add(note);
  const conventions = new Conventions(table, layout, options, ledger.notes);
  const record = new TableRecord(layout, conventions, options);
  const sortOut = rowSorter(layout, ledger);
  const isWanted = wantedBy(layout, options);
  const isTotalColumn = layout.headers.map(isTotalLabel);

  function take(row: Row, column?: number): void {
    record.moveTo(row, column);
    if (column !== undefined && isTotalColumn[column]) record.setAside("total");
    else if (!isWanted(record)) record.setAside("filtered");
    else if (limit-- > 0) use(record);

    if (record.failed) ledger.reject(record.faults, row.cells);
    else if (record.aside) ledger.setAside(record.aside.reason, row.line, row.cells, record.aside.passengers);
    else ledger.rowsUsed += 1;
  }

  for await (const rows of table.batches(onProgress)) {
    await conventions.prepare(rows);
    for (const row of rows) {
      if (row.line < layout.firstLine || !sortOut.isData(row)) continue;
      if (!layout.spread) take(row);
      else
        for (const column of layout.spread.columns)
          if (!NO_VALUE.test(row.cells[column] ?? "")) take(row, column);
    }
    if (limit <= 0) return;
    if (layout.kind !== "demand" && ledger.rowsUsed > LIMITS.tableRows) {
      throw new InputError(
        `the table has more than the limit of ${counted(LIMITS.tableRows, "row")}. Split it`,
      );
    }
  }
  sortOut.finish();
}

function wantedBy({ filters }: Layout, options: ReadOptions): (record: TableRecord) => boolean {
  const keyOf = memoize(nameKey);
  const named = (["train", "class"] as const).flatMap((field) =>
    options[field] === undefined ? [] : [{ field, key: nameKey(options[field]) }],
  );
  if (filters.length === 0 && named.length === 0 && options.date === undefined) return () => true;
  return (record) =>
    filters.every(({ column, values }) => values.has(keyOf(record.row.cells[column] ?? ""))) &&
    named.every(({ field, key }) => record.raw(field) === "" || keyOf(record.raw(field)) === key) &&
    (options.date === undefined || (record.date() ?? (record.failed ? null : options.date)) === options.date);
}

/** Tells rows of data from totals, remarks, repeated headers and rows that are out of shape. */
function rowSorter(
  { kind, headers, columns, spread }: Layout,
  ledger: Ledger,
): { isData(row: Row): boolean; finish(): void } {
  const columnsOf = (fields: Field[]): number[] => fields.flatMap((field) => columns[field] ?? []);
  const [labels, required] = [columnsOf(LABEL_FIELDS), columnsOf(TABLES[kind].required)];
  const needed = columnsOf([...TABLES[kind].required, "train", "sequence"]);
  const isTotal = memoize(isTotalLabel);
  const isMatrix = spread !== undefined && spread.field !== "date";
  const matrixRows = new Set<string>();
  // A lone cell is a footer only if no data follows. Between rows it may be a heading that changes their meaning.
  let lone: Row[] = [];

  function kindOf({ cells }: Row): "data" | "total" | "remark" | "lone" {
    if (labels.some((column) => isTotal(cells[column] ?? ""))) return "total";
    if (
      required.every((column) => cells[column] === headers[column]) &&
      cells.every((cell, column) => cell === headers[column]) &&
      !isMatrix
    )
      return "remark";
    if (cells.length > 1 && needed.every((column) => cells[column])) return "data";
    if (cells.some((cell) => cell && mentionsTotal(cell))) return "total";
    const filled = cells.filter(Boolean);
    if (isRemark(filled[0]!)) return "remark";
    return filled.length > 1 || needed.every((column) => cells[column]) ? "data" : "lone";
  }

  return {
    isData(row) {
      const { line, cells } = row;
      const rowKind = kindOf(row);
      if (rowKind === "lone") lone.push(row);
      else if (rowKind !== "data") ledger.setAside(rowKind, line, cells);
      if (rowKind !== "data") return false;

      if (lone.length > 0) {
        for (const stray of lone)
          ledger.reject(
            [
              {
                line: stray.line,
                cause: `${quoted(stray.cells.at(-1)!)} stands alone between rows of data. Remove it, or make it a column`,
              },
            ],
            stray.cells,
          );
        lone = [];
      }
      if (cells.length > headers.length && !(spread && cells[headers.length] === "")) {
        const cause = `the row has ${counted(cells.length, "cell")}, but the header has ${headers.length}. A value that holds the separator needs quotes`;
        ledger.reject([{ line, column: columnName(headers, headers.length), cause }], cells);
        return false;
      }
      if (isMatrix) {
        const blockRow = cells.slice(0, spread.columns[0]).join("\t");
        if (matrixRows.has(blockRow) || spread.columns.every((column) => cells[column] === headers[column])) {
          ledger.reject(
            [
              {
                line,
                cause:
                  "this row's label was seen before. Give one matrix a file or sheet, or add a column that tells them apart",
              },
            ],
            cells,
          );
          return false;
        }
        matrixRows.add(blockRow);
      }
      return true;
    },
    finish() {
      for (const { line, cells } of lone) ledger.setAside("remark", line, cells);
    },
  };
}
