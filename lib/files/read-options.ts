import type { Field, TableKind } from "./fields";

export const ENCODINGS = [
  "utf-8",
  "utf-16le",
  "utf-16be",
  "windows-1250",
  "windows-1251",
  "windows-1252",
  "windows-1253",
  "windows-1254",
  "windows-1255",
  "windows-1256",
  "windows-1257",
  "windows-1258",
  "windows-874",
  "gb18030",
  "big5",
  "shift_jis",
  "euc-jp",
  "euc-kr",
  "macintosh",
  "cp850",
] as const;
export type Encoding = (typeof ENCODINGS)[number];

export const SEPARATORS = { comma: ",", semicolon: ";", tab: "\t", pipe: "|" } as const;
export type SeparatorName = keyof typeof SEPARATORS;
export const SEPARATOR_NAMES = Object.keys(SEPARATORS) as SeparatorName[];

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const DECIMAL_MARKS = ["point", "comma"] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

export const DATED_BY = ["boarding", "departure"] as const;
export type DatedBy = (typeof DATED_BY)[number];

export const NAME_SOURCES = ["trip", "route", "headsign"] as const;
export type NameSource = (typeof NAME_SOURCES)[number];

/** In place of a currency: take no fares from the feed. */
export const NO_FARES = "none";
export const ACROSS = ["class", "train", "sum"] as const;
export type Across = (typeof ACROSS)[number];
export const SHEET_FIELDS = ["train", "date", "class"] as const;
export const PERIOD_READINGS = ["spread", "first-day"] as const;
export const HALVES = ["classes", "upper", "lower", "both"] as const;

/** In place of a column: the file has no such field. */
export const NO_COLUMN = "none";

/** The user's word on how to read a table. Whatever is left out is worked out from the file, or asked. */
export interface ReadOptions {
  sheet?: string;
  /** Reads every sheet, with its name as this field. */
  eachSheet?: (typeof SHEET_FIELDS)[number];
  /** What several columns of figures are: a class each, a train each, or parts to add up. */
  across?: Across;
  /** Whether a month's or year's figure is the total of its days, or one departure's. */
  periods?: (typeof PERIOD_READINGS)[number];
  /** Which halves of a square of fares to read. */
  half?: (typeof HALVES)[number];
  /** Whether a blank label stands for the one above it. */
  blankLabels?: "fill" | "keep";
  /** For rows that equal the sum of their neighbours, under a label that is no known word for a total. */
  subtotals?: "skip" | "keep";
  /** Unused columns whose rows may be added up. */
  addUp?: string[];
  encoding?: Encoding;
  separator?: SeparatorName;
  /** 0 for a table with no header. */
  headerLine?: number;
  shape?: "long" | "matrix";
  origins?: "rows" | "columns";
  /** A column is named by its header, or by its position as in "#3". */
  columns?: Partial<Record<Field, string>>;
  dateOrder?: DateOrder;
  decimal?: DecimalMark;
  /** Whether a row marked cancelled undoes an earlier sale, or is itself the sale that fell through. */
  cancelled?: "subtract" | "ignore";
  /** Whether a sale on an overnight train is dated by the day of boarding, or by the day on which the train sets out. */
  datedBy?: DatedBy;
  /** Keeps the rows that have, in each column named, one of the values given for it. */
  where?: { column: string; value: string }[];
  /** For a file that lacks the column; in one that has it, keeps only the matching rows. */
  train?: string;
  date?: string;
  class?: string;
}

/** How a file's names meet what is already known. */
export interface MatchOptions {
  /** From a name in the file to the station that it means. Each becomes an alias. */
  stations?: Record<string, string>;
  /** Sets aside, instead of refusing, rows of stations, trains or classes that are not known. */
  skipUnknown?: boolean;
  /** Adds the trains of a demand file, or the stations of a fares file, that are not known. */
  createMissing?: boolean;
  /** Takes the rows that run against their train. */
  reverseTrain?: string;
  /** Goes before the name of each train in the file, to keep it apart from another operator's. */
  prefix?: string;
}

export interface ImportOptions extends ReadOptions, MatchOptions {
  kind?: TableKind | "gtfs";
  /** Seats on every segment of the trains that the file describes, in place of any that it gives. */
  seats?: number;
  /** Stops: also adds each train's way back. */
  withReverse?: boolean;
  /** Fares: each holds in both directions. */
  bothWays?: boolean;
  /** Demand: pairs that the file lacks keep their stored figures, instead of becoming zero. */
  merge?: boolean;
  /** GTFS: the routes and trains to take, by id or name. */
  routes?: string[];
  trips?: string[];
  /** GTFS: where a train's number is. */
  nameFrom?: NameSource;
  /** GTFS: the currency of the fares to take. */
  fareCurrency?: string;
}
