import { InputError, questionError } from "@/lib/errors";
import { nameKey } from "@/lib/rail/network/name-key";
import { counted } from "@/lib/text";
import { holdsSales } from "../fields";
import type { Layout } from "../layout/layout";
import { LIMITS } from "../limits";
import type { ReadOptions } from "../read-options";
import type { OpenTable } from "../table/read-table";
import type { Row } from "../table/table";
import { NO_VALUE } from "../values/words";
import { doubtBlankClasses, offerFilling } from "./blank-labels";
import { Conventions } from "./conventions";
import type { Ledger } from "./ledger";
import { memoize } from "./memoize";
import { rowSorter } from "./row-sorter";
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
  const isHeld = !holdsSales(layout.kind) && limit === Infinity;
  // Counting is much quicker than reading, and a smaller file cannot have too many rows.
  if (isHeld && table.roughSize > 2 * LIMITS.tableRows) {
    let count = 0;
    for await (const rows of table.batches())
      requireFew((count += rows.filter(({ line }) => line >= layout.firstLine).length));
  }
  for (const note of [...table.notes, ...layout.notes]) ledger.notes.add(note);
  const conventions = new Conventions(table, layout, options, ledger.notes);
  const record = new TableRecord(layout, conventions, options);
  const sortOut = rowSorter(layout, ledger);
  const isWanted = wantedBy(layout, options);
  const isTotalColumn = layout.headers.map((_, column) => layout.spread?.totals.includes(column));

  function take(row: Row, column?: number): void {
    record.moveTo(row, column);
    if (column !== undefined && isTotalColumn[column]) record.setAside("total");
    else if (!isWanted(record)) record.setAside("filtered");
    else if (limit-- > 0) use(record);

    if (record.failed) {
      ledger.reject(record.faults, row.cells);
      if (!options.blankLabels) offerFilling(layout, row, ledger);
    } else if (record.aside)
      ledger.setAside(record.aside.reason, row.line, row.cells, record.aside.passengers);
    else ledger.rowsUsed += 1;
  }

  for await (const rows of table.batches(onProgress)) {
    await conventions.prepare(rows);
    doubtBlankClasses(layout, rows, options);
    for (const row of rows) {
      if (row.line < layout.firstLine || !sortOut.isData(row)) continue;
      if (!layout.spread) take(row);
      else
        for (const column of layout.spread.columns)
          if (!NO_VALUE.test(row.cells[column] ?? "")) take(row, column);
    }
    if (limit <= 0) return;
    if (isHeld) requireFew(ledger.rowsUsed);
  }
  sortOut.finish();
}

function requireFew(rows: number): void {
  if (rows > LIMITS.tableRows)
    throw new InputError(
      `the table has more than the limit of ${counted(LIMITS.tableRows, "row")}. Split it`,
    );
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
