import type { Question } from "@/lib/errors";
import type { Field, TableKind } from "../fields";
import type { ColumnProfile } from "../table/column-profile";

/** Columns whose header is itself data: the stations of a matrix, or the dates of a wide table. */
export interface Spread {
  field: Field;
  columns: number[];
  /** Those of the columns that hold totals. */
  totals: number[];
}

/** What an unused column may be that changes which figure a row belongs to. */
export type Role = "train" | "class" | "date" | "status";

/** Where each field of a table is. Columns count from 0. */
export interface Layout {
  kind: TableKind;
  /** 0 if there is no header. */
  headerLine: number;
  /** The line on which the data starts; rows above it are titles. */
  firstLine: number;
  /** One for each column; blank where the file has none. */
  headers: string[];
  columns: Partial<Record<Field, number>>;
  spread?: Spread;
  /** Where the date's column holds only the day of the month. */
  splitDate?: { year: number; month: number };
  /** Column and accepted values, compared as names are. */
  filters: { column: number; values: Set<string> }[];
  /** Unused columns of a few values, such as hours or kinds of ticket. A total or a refund may show only there. */
  categories: (ColumnProfile & { column: number })[];
  /** Unused columns that must be asked about if they tell apart rows that would be added up. */
  suspects: { column: number; roles: Role[] }[];
  /** Labels that the user has confirmed to mark totals. */
  totalLabels: { column: number; label: string }[];
  notes: string[];
  /** The table cannot be read until there are none. */
  questions: Question[];
}

export function columnName(headers: readonly string[], column: number): string {
  return headers[column] || `#${column + 1}`;
}
