import Papa from "papaparse";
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

/** Lines of CSV, each with its newline. Text is guarded against being run as a formula. */
export function toCsv(
  rows: readonly (readonly Cell[])[],
  { separator = "comma", decimal = "point" }: CsvStyle = {},
): string {
  if (rows.length === 0) return "";
  function write(cell: Cell): string {
    if (typeof cell === "string") return guardFormula(cell);
    const text = typeof cell !== "number" ? cell.decimal : plainNumber(cell);
    // Beside semicolons, 1.234 could be read as a thousand. A fourth decimal settles it.
    const unambiguous =
      (separator !== "comma" || decimal === "comma") && /^[1-9]\d{0,2}\.\d{3}$/.test(text)
        ? `${text}0`
        : text;
    return decimal === "comma" ? unambiguous.replace(".", ",") : unambiguous;
  }
  return `${Papa.unparse(
    rows.map((row) => row.map(write)),
    { delimiter: SEPARATORS[separator], newline: "\n" },
  )}\n`;
}
