import type { Encoding, SeparatorName } from "../read-options";

/** A row that is not blank. Its cells are trimmed, and its trailing blank cells are dropped. */
export interface Row {
  line: number;
  cells: string[];
  /** In a workbook, the exact value of each numeric cell, whose text is only what the cell shows. */
  numbers?: (number | undefined)[];
  /** The number of days that share the row's passengers evenly, where it is one day of a period. */
  sharedBy?: number;
  /** Where several sheets are read, the one that the line is on. */
  sheet?: string;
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
  /** Where the format or a reshaping leaves no doubt of it. */
  headerLine?: number;
  /** Every sheet that holds a table, where all are to be read. The rows below are then the first one's. */
  sheets?: { name: string; rows: Row[] }[];
  /** What a report gives beside its demand, when opened as that kind. */
  alsoHolds?: ("stops" | "seats")[];
  /** Its trains' sales are dated by the day on which each sets out. */
  isOnTrainDate?: boolean;
  /** The first rows, from which the layout is worked out. */
  sample: Row[];
  /** All rows, from the top, each time it is called. Progress runs from 0 to 1. */
  batches(onProgress?: (share: number) => void): AsyncIterable<Row[]> | Iterable<Row[]>;
}

/** Enough for a matrix of the longest route under its titles. */
export const SAMPLE_ROWS = 700;

const BATCH_ROWS = 2000;

export function heldRows(rows: Row[]): Pick<Table, "sample" | "batches"> {
  return {
    sample: rows.slice(0, SAMPLE_ROWS),
    *batches(onProgress) {
      for (let start = 0; start < rows.length; start += BATCH_ROWS) {
        onProgress?.(start / rows.length);
        yield rows.slice(start, start + BATCH_ROWS);
      }
    },
  };
}

export async function sampleOf(batches: ReturnType<Table["batches"]>): Promise<Row[]> {
  let sample: Row[] = [];
  for await (const batch of batches) {
    sample = sample.concat(batch.slice(0, SAMPLE_ROWS - sample.length));
    if (sample.length === SAMPLE_ROWS) break;
  }
  return sample;
}
