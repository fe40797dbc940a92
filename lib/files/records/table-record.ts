import type { Finding } from "@/lib/errors";
import { normalMoney } from "@/lib/rail/network/money";
import { quoted } from "@/lib/text";
import { TABLES, type Field } from "../fields";
import { scaleOf } from "../layout/column-scale";
import { columnName, type Layout } from "../layout/layout";
import { joinDate } from "../layout/split-date";
import { LIMITS } from "../limits";
import type { ReadOptions } from "../read-options";
import { tidyName } from "../table/cell-text";
import type { Row } from "../table/table";
import { parseDate, unorderedParts } from "../values/dates";
import { parseNumber } from "../values/numbers";
import { parseYesNo } from "../values/words";
import { UNITS, type Conventions } from "./conventions";
import type { SetAsideReason } from "./ledger";
import { memoize } from "./memoize";

/** In place of a column: whichever column of a matrix the record is at. */
const SPREAD = -1;

export interface NumberRules {
  max: number;
  negative?: boolean;
  whole?: boolean;
}

/**
 * One row of a long table, or one cell of a matrix, read by field. A value that cannot be read adds a fault and
 * comes back as blank or NaN, so that one pass finds every fault. One instance moves along the whole file.
 */
export class TableRecord {
  row: Row = { line: 0, cells: [] };
  faults: Finding[] = [];
  aside: { reason: SetAsideReason; passengers: number } | undefined;
  private spreadColumn = -1;
  private readonly columns: Map<Field, number>;
  private readonly factors = new Map<Field, number | undefined>();
  private readonly tidy = memoize(tidyName);
  private readonly dateOf = memoize((text) => parseDate(text, this.conventions.dateOrder ?? "dmy"));
  private readonly needsOrder = memoize((text) => Boolean(unorderedParts(text)));

  constructor(
    private readonly layout: Layout,
    private readonly conventions: Conventions,
    private readonly given: Pick<ReadOptions, "train" | "date" | "class">,
  ) {
    this.columns = new Map(Object.entries(layout.columns) as [Field, number][]);
    if (layout.spread) this.columns.set(layout.spread.field, SPREAD).set(TABLES[layout.kind].value!, SPREAD);
    for (const [field, column] of this.columns)
      this.factors.set(field, scaleOf(field, layout.headers[column] ?? "")?.factor);
  }

  moveTo(row: Row, spreadColumn = -1): void {
    this.row = row;
    this.spreadColumn = spreadColumn;
    this.aside = undefined;
    if (this.faults.length > 0) this.faults = [];
  }

  get failed(): boolean {
    return this.faults.length > 0;
  }

  /** Whether the file itself holds a field. */
  has(field: Field): boolean {
    return this.columnOf(field) !== undefined;
  }

  private columnOf(field: Field): number | undefined {
    const column = this.columns.get(field);
    return column === SPREAD ? this.spreadColumn : column;
  }

  raw(field: Field): string {
    const column = this.columnOf(field);
    if (column === undefined) return "";
    const { splitDate } = this.layout;
    if (splitDate && field === "date")
      return joinDate(
        this.row.cells[splitDate.year],
        this.row.cells[splitDate.month],
        this.row.cells[column],
      );
    return (field === this.layout.spread?.field ? this.layout.headers[column] : this.row.cells[column]) ?? "";
  }

  fault(field: Field, cause: string): void {
    const column = this.columnOf(field);
    this.faults.push({
      line: this.row.line,
      column: column === undefined ? undefined : columnName(this.layout.headers, column),
      cause: this.row.sheet ? `on sheet ${quoted(this.row.sheet)}, ${cause}` : cause,
    });
  }

  setAside(reason: SetAsideReason, passengers = 0): void {
    this.aside = { reason, passengers };
  }

  /** A name, or the one that the user gave for a train or class that the file lacks. */
  text(field: Field): string {
    if (!this.has(field)) return field === "train" || field === "class" ? (this.given[field] ?? "") : "";
    const raw = this.raw(field);
    if (raw.length <= LIMITS.nameCharacters) return this.tidy(raw);
    this.fault(field, `${quoted(raw)} is longer than the limit of ${LIMITS.nameCharacters} characters`);
    return "";
  }

  /** A name that must be there on every row, if the file has the column at all. */
  filled(field: Field): string {
    const text = this.text(field);
    if (text === "" && this.has(field) && this.raw(field).length <= LIMITS.nameCharacters)
      this.fault(field, `the ${field} is blank`);
    return text;
  }

  /** Null if blank. */
  date(): string | null {
    if (!this.has("date")) return this.given.date ?? null;
    const text = this.raw("date");
    const date = text === "" ? null : this.dateOf(text);
    if (date !== undefined) return date;
    const order = unorderedParts(text) && this.conventions.dateOrder;
    this.fault(
      "date",
      `${quoted(text)} is not a date${order ? ` in the file's order (${order})` : ". Write it as 2025-01-31"}`,
    );
    return null;
  }

  /** Undefined if it is no date, or if it could be read two ways and the file's order is not known. */
  bookingDate(): string | undefined {
    const text = this.raw("booking_date");
    return this.conventions.dateOrder || !this.needsOrder(text) ? this.dateOf(text) : undefined;
  }

  /** Null if blank. */
  optionalNumber(field: Field, { max, negative, whole }: NumberRules): number | null {
    const text = this.raw(field);
    if (text === "") return null;
    const mark = this.conventions.decimal;
    // Accounting formats show zero as a dash.
    let value =
      this.row.numbers?.[this.columnOf(field)!] ??
      (text === "-" ? 0 : parseNumber(text, mark ?? "point", UNITS[field]));
    const factor = this.factors.get(field);
    if (value && factor) value = Number((value * factor).toPrecision(12));
    let cause;
    if (value === undefined)
      cause = `is not a number${mark && /^[\d.,]+$/.test(text) ? ` with the file's decimal ${mark}` : ""}`;
    else if (value < 0 && !negative) cause = "is negative";
    else if (whole && !Number.isInteger(value)) cause = "is not a whole number";
    else if (Math.abs(value) > max) cause = `is more than the limit of ${max.toLocaleString("en-GB")}`;
    else return value;
    this.fault(field, `${quoted(text)} ${cause}`);
    return NaN;
  }

  number(field: Field, rules: NumberRules): number {
    const value = this.optionalNumber(field, rules);
    if (value === null) this.fault(field, "the number is blank. Write 0 for none");
    return value ?? NaN;
  }

  /** Rounded to four decimals. */
  money(field: Field): string {
    const value = this.number(field, { max: 9_999_999_999 });
    return Number.isNaN(value) ? "" : normalMoney(value.toFixed(4));
  }

  flag(field: Field, ifBlank: boolean): boolean {
    const text = this.raw(field);
    const value = text === "" ? ifBlank : parseYesNo(text);
    if (value === undefined) this.fault(field, `${quoted(text)} is neither yes nor no`);
    return value ?? ifBlank;
  }
}
