import type { Encoding, SeparatorName } from "../read-options";

/** A row that is not blank. Its cells are trimmed, and its trailing blank cells are dropped. */
export interface Row {
  line: number;
  cells: string[];
  /** In a workbook, the exact value of each numeric cell, whose text is only what the cell shows. */
  numbers?: (number | undefined)[];
}

export interface TableFormat {
  encoding?: Encoding;
  separator?: SeparatorName;
  sheet?: string;
  sheets?: string[];
}

export interface Table {
  format: TableFormat;
  /** Guesses that the user should hear of. */
  notes: string[];
  /** The first rows, from which the layout is worked out. */
  sample: Row[];
  /** All rows, from the top, each time it is called. Progress runs from 0 to 1. */
  batches(onProgress?: (share: number) => void): AsyncIterable<Row[]> | Iterable<Row[]>;
}

/** Enough for a matrix of the longest route under its titles. */
export const SAMPLE_ROWS = 700;
