import { questionError } from "@/lib/errors";
import { quoted } from "@/lib/text";
import type { Field } from "../fields";
import type { Layout } from "../layout/layout";
import type { DateOrder, DecimalMark, ReadOptions } from "../read-options";
import type { Row, Table } from "../table/table";
import { dateQuestionError } from "../values/date-question";
import { orderEvidence, parseDate, unorderedParts } from "../values/dates";
import { decimalEvidence, type Unit } from "../values/numbers";
import { memoize } from "./memoize";

export const UNITS: Partial<Record<Field, Unit>> = { fare: "money", km: "km" };
const NUMBER_FIELDS: Field[] = ["passengers", "waitlisted", "fare", "km", "seats"];

interface Evidence<T> {
  verdict: T | "either";
  text: string;
  line: number;
}
type Finder<T> = (row: Row) => Evidence<T> | undefined;

/**
 * A file's date order and decimal mark. Each is settled when the first value that depends on it turns up, by the
 * first value anywhere in the file that can be read only one way. With no such value, the user is asked.
 */
export class Conventions {
  dateOrder: DateOrder | undefined;
  decimal: DecimalMark | undefined;
  private readonly findOrder: Finder<DateOrder>;
  private readonly findMark: Finder<DecimalMark>;

  constructor(
    private readonly table: Table,
    private readonly layout: Layout,
    options: ReadOptions,
    private readonly notes: Set<string>,
  ) {
    ({ dateOrder: this.dateOrder, decimal: this.decimal } = options);
    const { columns, spread, firstLine, headerLine } = layout;
    const placed = (fields: Field[]): number[] => fields.flatMap((field) => columns[field] ?? []);
    const isData = (row: Row): boolean => row.line >= firstLine;
    this.findOrder =
      spread?.field === "date"
        ? finder(spread.columns, (row) => row.line === headerLine, orderEvidence)
        : finder(placed(["date"]), isData, memoize(orderEvidence));
    this.findMark = finder(
      [...placed(NUMBER_FIELDS), ...(spread?.columns ?? [])],
      isData,
      (text) => decimalEvidence(text, "money") ?? decimalEvidence(text, "km"),
    );
  }

  /** Settles whatever these rows need. */
  async prepare(rows: Row[]): Promise<void> {
    if (!this.dateOrder && rows.some((row) => this.findOrder(row)))
      this.dateOrder = await this.settleDateOrder();
    if (!this.decimal && rows.some((row) => this.findMark(row))) this.decimal = await this.settleDecimal();
  }

  private async survey<T>(find: Finder<T>): Promise<Evidence<T>> {
    let doubtful: Evidence<T> | undefined;
    for await (const rows of this.table.batches()) {
      for (const row of rows) {
        const evidence = find(row);
        if (evidence && evidence.verdict !== "either") return evidence;
        doubtful ??= evidence;
      }
    }
    return doubtful!;
  }

  private async settleDateOrder(): Promise<DateOrder> {
    const { verdict, text, line } = await this.survey(this.findOrder);
    const mayLeadWithYear = await this.mayLeadWithYear(text);
    if (verdict === "either" || mayLeadWithYear) throw dateQuestionError(text, line, mayLeadWithYear);
    this.notes.add(
      `Dates have the ${verdict === "dmy" ? "day" : "month"} first: ${quoted(text)} on line ${line} is ${parseDate(text, verdict)}.`,
    );
    return verdict;
  }

  /** 25/01/01, 25/01/02, 25/01/03 are more likely three days than three years. */
  private async mayLeadWithYear(example: string): Promise<boolean> {
    if (unorderedParts(example)?.[2].length !== 2) return false;
    const { columns, spread, headers } = this.layout;
    const [firsts, lasts] = [new Set<string>(), new Set<string>()];
    const note = memoize((text) => {
      const parts = unorderedParts(text);
      if (parts?.[2].length !== 2) return;
      firsts.add(parts[0]);
      lasts.add(parts[2]);
    });
    if (spread?.field === "date") headers.forEach((header) => note(header));
    else
      for await (const rows of this.table.batches())
        for (const { cells } of rows) note(cells[columns.date!] ?? "");
    return lasts.size > firsts.size;
  }

  private async settleDecimal(): Promise<DecimalMark> {
    const { verdict, text, line } = await this.survey(this.findMark);
    if (verdict === "comma")
      this.notes.add(`Numbers have a decimal comma, as ${quoted(text)} on line ${line} shows.`);
    if (verdict !== "either") return verdict;
    // Commas between cells go with points in numbers: that is the plain form.
    if (this.table.format.separator === "comma") {
      if (text.includes(","))
        this.notes.add(`Commas in numbers group thousands, as in ${quoted(text)} on line ${line}.`);
      else if (!this.layout.headers.some((header) => header === "origin" || header === "station"))
        this.notes.add(`Points in numbers come before decimals, as in ${quoted(text)} on line ${line}.`);
      return "point";
    }
    throw questionError({
      text: `${quoted(text)} on line ${line} could be a number with decimals or one with grouped thousands, and no other number tells. Which mark comes before decimals?`,
      flag: "--decimal point|comma",
      choices: [
        { label: "A point: 1,234.5", options: { decimal: "point" } },
        { label: "A comma: 1.234,5", options: { decimal: "comma" } },
      ],
    });
  }
}

function finder<T>(
  columns: number[],
  applies: (row: Row) => boolean,
  judge: (text: string) => T | "either" | undefined,
): Finder<T> {
  return (row) => {
    if (!applies(row)) return undefined;
    let found: Evidence<T> | undefined;
    for (const column of columns) {
      const text = row.cells[column];
      const verdict = text && row.numbers?.[column] === undefined ? judge(text) : undefined;
      if (verdict && (!found || found.verdict === "either")) found = { verdict, text: text!, line: row.line };
    }
    return found;
  };
}
