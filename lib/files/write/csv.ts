import Papa from "papaparse";
import { entryOf } from "@/lib/collections";
import { SEPARATORS, type DecimalMark, type SeparatorName } from "../read-options";
import { guardFormula } from "../table/cell-text";

/** A number that is already written out, with a point. */
export interface Decimal {
  decimal: string;
}

export type Cell = string | number | Decimal;

export interface CsvStyle {
  separator?: SeparatorName;
  decimal?: DecimalMark;
}

/** Makes Excel read a CSV file as UTF-8. */
export const BYTE_ORDER_MARK = "\ufeff";

const PLAIN_NUMBER = new Intl.NumberFormat("en", { useGrouping: false, maximumSignificantDigits: 15 });

function plainNumber(value: number): string {
  const shortest = String(value);
  return Number.isInteger(value) || (shortest.length <= 15 && !shortest.includes("e"))
    ? shortest
    : PLAIN_NUMBER.format(value);
}

/** Lines of CSV, each with its newline. */
export function toCsv(rows: readonly (readonly Cell[])[], style: CsvStyle = {}): string {
  const [write, delimiter] = [cellWriter(style), SEPARATORS[style.separator ?? "comma"]];
  return rows.map((row) => `${row.map(write).join(delimiter)}\n`).join("");
}

/** Text is guarded against being run as a formula. */
export function cellWriter({ separator = "comma", decimal = "point" }: CsvStyle): (cell: Cell) => string {
  const delimiter = SEPARATORS[separator];
  // A few names and dates fill most cells, so each is quoted once.
  const texts = new Map<string, string>();
  return (cell) => {
    if (typeof cell === "string")
      return entryOf(texts, cell, () => Papa.unparse([[guardFormula(cell)]], { delimiter }));
    const text = typeof cell !== "number" ? cell.decimal : plainNumber(cell);
    if (separator === "comma" && decimal === "point") return text;
    // Beside semicolons, 1.234 could be read as a thousand. A fourth decimal settles it.
    const unambiguous = /^[1-9]\d{0,2}\.\d{3}$/.test(text) ? `${text}0` : text;
    const marked = decimal === "comma" ? unambiguous.replace(".", ",") : unambiguous;
    return marked.includes(delimiter) ? `"${marked}"` : marked;
  };
}
