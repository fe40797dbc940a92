import type { TableKind } from "../fields";
import type { ReadOptions } from "../read-options";
import type { Row, Table } from "../table/table";
import type { Meaning } from "../values/languages/language";

/** Where a matrix is among some rows. */
export interface Matrix {
  header: Row;
  labelColumn: number;
  valueColumns: number[];
  /** Those of the value columns that hold totals. */
  totals: number[];
  /** Undefined if no label says. */
  origins?: "rows" | "columns";
}

/** What a step goes by: the user's word, and the same recognisers that will map the result. */
export interface Clues {
  /** Undefined while the kind is being guessed. No step asks anything then. */
  kind: TableKind | undefined;
  options: ReadOptions;
  /** Strength is 3 for the plain form's own name, 2 for a usual name and 1 for a telling word. */
  meaningsOf: (header: string) => { meaning: Meaning; strength: number }[];
  means: (header: string, ...meanings: Meaning[]) => boolean;
  namesMoney: (header: string) => boolean;
  headerIn: (sample: readonly Row[]) => Row | undefined;
  matrixIn: (
    sample: readonly Row[],
    given?: { headerLine?: number; insists?: boolean },
  ) => Matrix | undefined;
}

/** Gives the table in a plainer shape, or undefined if it does not have the shape that the step knows. */
export type Step = (table: Table, clues: Clues) => Promise<Table | undefined> | Table | undefined;
