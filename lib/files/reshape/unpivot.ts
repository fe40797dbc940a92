import { dropTrailingBlanks } from "../table/cell-text";
import type { Row, Table } from "../table/table";
import { NO_VALUE } from "../values/words";
import { rewritten, widened } from "./rewrite";

export interface Unpivoting {
  /** The columns of figures, each with the label that its figures get. */
  labels: Map<number, string>;
  /** Columns that add those up. */
  totals: number[];
  valueHeader: string;
  /** Without one, the figures of a row are left to be added up. */
  labelHeader?: string;
  note: string;
}

/** A row for each figure. The other columns keep their places, so that "#3" still means the file's third. */
export function unpivot(
  table: Table,
  header: Row,
  { labels, totals, valueHeader, labelHeader, note }: Unpivoting,
): Table {
  const columns = [...labels.keys()];
  const [first = 0, emptied, width] = [columns[0], new Set([...columns, ...totals]), header.cells.length];
  const withOnly = (cells: string[], value: string): string[] =>
    Array.from({ length: Math.max(width, cells.length) }, (_, column) =>
      column === first ? value : emptied.has(column) ? "" : (cells[column] ?? ""),
    );
  const headers = [...withOnly(header.cells, valueHeader), ...(labelHeader ? [labelHeader] : [])];
  return rewritten(table, header, headers, note, () => (row) => {
    if (row.cells.filter(Boolean).length < 2) return [row];
    return columns.flatMap((column) => {
      const figure = row.cells[column] ?? "";
      if (NO_VALUE.test(figure)) return [];
      const numbers = row.numbers && header.cells.map((_, at) => row.numbers![at === first ? column : at]);
      const single = { ...row, cells: dropTrailingBlanks(withOnly(row.cells, figure)), numbers };
      return labelHeader ? widened(single, width, labels.get(column)!) : single;
    });
  });
}
