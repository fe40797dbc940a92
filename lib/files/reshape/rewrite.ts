import { InputError } from "@/lib/errors";
import { counted } from "@/lib/text";
import { LIMITS } from "../limits";
import { dropTrailingBlanks } from "../table/cell-text";
import { profileColumns, type ColumnProfile } from "../table/column-profile";
import { heldRows, SAMPLE_ROWS, type Row, type Table } from "../table/table";
import type { Clues } from "./step";

export interface Headed {
  header: Row;
  body: Row[];
  profiles: ColumnProfile[];
}

/** The header and first rows of a table that has a header and is no matrix. */
export function headed({ sample, headerLine }: Table, clues: Clues): Headed | undefined {
  const line = headerLine ?? clues.options.headerLine;
  const header = line === undefined ? clues.headerIn(sample) : sample.find((row) => row.line === line);
  if (!header || clues.options.shape === "matrix") return undefined;
  if (clues.options.shape !== "long" && clues.matrixIn(sample, { headerLine: line })) return undefined;
  const body = sample.filter((row) => row.line > header.line);
  return { header, body, profiles: profileColumns(body, header.cells.length) };
}

/**
 * The table under new headers, with each row below the old ones rewritten as it is read. Rows keep their lines, so
 * a fault still points into the file. `start` is called for each pass, so a rewriter may remember earlier rows.
 */
export function rewritten(
  table: Table,
  old: Row,
  headers: string[],
  note: string,
  start: () => (row: Row) => Row[],
): Table {
  const header = { ...old, cells: headers };
  function pass(): (rows: Row[]) => Row[] {
    const rewrite = start();
    const isRepeat = ({ cells }: Row): boolean => old.cells.every((cell, column) => cell === cells[column]);
    return (rows) =>
      rows.flatMap((row) => {
        if (row.line < old.line) return row;
        return row.line === old.line || isRepeat(row) ? { ...header, line: row.line } : rewrite(row);
      });
  }
  return {
    ...table,
    headerLine: old.line,
    notes: [...table.notes, note],
    sample: pass()(table.sample).slice(0, SAMPLE_ROWS),
    async *batches(onProgress) {
      const rewrite = pass();
      for await (const rows of table.batches(onProgress))
        // One row can become hundreds.
        for (let at = 0; at < rows.length; at += 200) yield rewrite(rows.slice(at, at + 200));
    },
  };
}

/** A table made anew from rows in memory. */
export function rebuilt(table: Table, line: number, headers: string[], rows: Row[], note: string): Table {
  const below = rows.map((row) => ({
    ...row,
    line: Math.max(row.line, line + 1),
    cells: dropTrailingBlanks(row.cells),
  }));
  return {
    format: table.format,
    headerLine: line,
    notes: [...table.notes, note],
    ...heldRows([{ line, cells: headers }, ...below]),
  };
}

export async function allRows(table: Table): Promise<Row[]> {
  const all: Row[] = [];
  for await (const rows of table.batches()) {
    for (const row of rows) all.push(row);
    if (all.length > LIMITS.tableRows)
      throw new InputError(
        `a report of this form is limited to ${counted(LIMITS.tableRows, "row")}. Split it`,
      );
  }
  return all;
}

/** A row with more cells after its first `width`. One that was too long stays so, and a lone cell stays alone. */
export function widened(row: Row, width: number, ...added: string[]): Row {
  if (row.cells.filter(Boolean).length < 2) return row;
  const own = Array.from({ length: width }, (_, column) => row.cells[column] ?? "");
  return {
    ...row,
    cells: dropTrailingBlanks([...own, ...added, ...row.cells.slice(width)]),
    numbers: row.numbers?.slice(0, width),
  };
}
