import { read, SSF, type CellObject, type WorkBook, type WorkSheet } from "@e965/xlsx";
import { sum } from "@/lib/collections";
import { InputError, messageOf, questionError } from "@/lib/errors";
import { nameKey } from "@/lib/rail/network/name-key";
import { listed, quoted } from "@/lib/text";
import { CONTROL_SHEETS } from "../control-sheets";
import { LIMITS } from "../limits";
import { SHEET_FIELDS, type ReadOptions } from "../read-options";
import { dateFromSerial } from "../values/dates";
import { dropTrailingBlanks } from "./cell-text";
import { readHead, tooLarge, type Bytes } from "./source-file";
import { heldRows, SAMPLE_ROWS, type Row, type Table } from "./table";
import { isZip, openZip } from "./zip";

const ADVICE = "Save the sheet as CSV, which can be far larger.";
const DAYS_FROM_1900_TO_1904 = 1462;

/** One sheet of an XLSX, XLS or ODS workbook. `holdsTable` tells the sheet with the data from a cover or notes. */
export async function openWorkbookTable(
  bytes: Bytes,
  { sheet: wanted, eachSheet }: Pick<ReadOptions, "sheet" | "eachSheet">,
  holdsTable: (sample: Row[]) => boolean,
): Promise<Table> {
  const workbook = await parseWorkbook(bytes);
  const serialOffset = workbook.Workbook?.WBProps?.date1904 ? DAYS_FROM_1900_TO_1904 : 0;
  const rowsIn = (name: string, limit?: number): Row[] =>
    sheetRows(workbook.Sheets[name], serialOffset, limit);
  const sheets = workbook.SheetNames.filter((name) => rowsIn(name, 1).length > 0);
  if (sheets.length === 0) throw new InputError("the workbook is empty");

  const isTable = (name: string): boolean => holdsTable(rowsIn(name, SAMPLE_ROWS));
  if (eachSheet && wanted === undefined) {
    const tables = tableSheets(sheets, isTable);
    const read = (tables.length > 0 ? tables : sheets).map((name) => ({ name, rows: rowsIn(name) }));
    const left = sheets.filter((sheet) => !read.some(({ name }) => name === sheet));
    const notes =
      left.length > 0 ? [`Sheets with no such table were not read: ${listed(left.map(quoted))}.`] : [];
    return { format: { sheet: read[0]!.name, sheets }, notes, sheets: read, ...heldRows(read[0]!.rows) };
  }
  const sheet = wanted === undefined ? onlySheet(sheets, isTable) : namedSheet(workbook.SheetNames, wanted);
  return {
    format: { sheet, sheets },
    notes:
      wanted === undefined && sheets.length > 1
        ? [`Sheet ${quoted(sheet)} was read, as the only one with such a table.`]
        : [],
    ...heldRows(rowsIn(sheet)),
  };
}

async function parseWorkbook(bytes: Bytes): Promise<WorkBook> {
  const content = await readHead(bytes, LIMITS.workbookBytes + 1);
  if (content.length > LIMITS.workbookBytes) throw tooLarge("the workbook", LIMITS.workbookBytes, ADVICE);
  if (isZip(content)) await checkUnpackedSize(content);
  try {
    // `raw` keeps the text of an HTML table saved as .xls from being taken for numbers and dates.
    return read(content, {
      dense: true,
      cellNF: true,
      cellText: false,
      cellHTML: false,
      cellFormula: false,
      raw: true,
    });
  } catch (error) {
    throw new InputError(
      `this is not a workbook that can be read (${messageOf(error)}). A zip of tables must be unpacked first`,
    );
  }
}

async function checkUnpackedSize(content: Buffer): Promise<void> {
  const { entries } = await openZip(content);
  if (sum(entries.map(({ size }) => size)) > LIMITS.unpackedWorkbookBytes)
    throw tooLarge("unpacked, the workbook", LIMITS.unpackedWorkbookBytes, ADVICE);
  // The workbook reader trusts the stated sizes; reading each entry through proves them.
  for (const entry of entries) for await (const chunk of entry.bytes()) void chunk;
}

function tableSheets(sheets: string[], holdsTable: (name: string) => boolean): string[] {
  const added: string[] = Object.values(CONTROL_SHEETS);
  // Only a plan with coaches has the sheets of seats.
  const { quotas, pool, caps } = CONTROL_SHEETS;
  const own = [quotas, pool, caps].every((name) => sheets.includes(name))
    ? sheets.filter((name) => !added.includes(name))
    : sheets;
  return own.length === 1 ? own : own.filter(holdsTable);
}

function onlySheet(sheets: string[], holdsTable: (name: string) => boolean): string {
  const candidates = tableSheets(sheets, holdsTable);
  if (candidates.length === 1) return candidates[0]!;
  throw questionError({
    text: "The workbook has several sheets. Which one should be read?",
    flag: `--sheet NAME, or --each-sheet ${SHEET_FIELDS.join("|")}`,
    choices: [
      ...sheets.map((sheet) => ({ label: sheet, options: { sheet } })),
      ...SHEET_FIELDS.map((eachSheet) => ({
        label: `All: each sheet is a ${eachSheet}`,
        options: { eachSheet },
      })),
    ],
  });
}

function namedSheet(names: string[], wanted: string): string {
  const sheet =
    names.find((name) => name === wanted) ??
    names.find((name) => nameKey(name) === nameKey(wanted)) ??
    names[Number(wanted) - 1];
  if (sheet === undefined)
    throw new InputError(`there is no sheet ${quoted(wanted)}, only ${listed(names.map(quoted))}`);
  return sheet;
}

function sheetRows(sheet: WorkSheet | undefined, serialOffset: number, limit = Infinity): Row[] {
  const grid = (sheet?.["!data"] ?? []) as ((CellObject | undefined)[] | undefined)[];
  // A cell merged down a column stands for every row that it covers.
  for (const { s: start, e: end } of sheet?.["!merges"] ?? []) {
    if (start.c !== end.c) continue;
    for (let index = start.r + 1; index <= Math.min(end.r, grid.length - 1); index++) {
      if (grid[index]) grid[index]![start.c] = grid[start.r]?.[start.c];
    }
  }
  const rows: Row[] = [];
  for (let index = 0; index < grid.length && rows.length < limit; index++) {
    const contents = Array.from(grid[index] ?? [], (cell) => cellContent(cell, serialOffset));
    const cells = dropTrailingBlanks(contents.map(({ text }) => text));
    if (cells.length > 0)
      rows.push({ line: index + 1, cells, numbers: contents.map(({ number }) => number) });
  }
  return rows;
}

function cellContent(cell: CellObject | undefined, serialOffset: number): { text: string; number?: number } {
  if (cell?.t === "e") return { text: cell.w ?? "#ERROR" };
  if (cell?.v === undefined) return { text: "" };
  if (cell.v instanceof Date) return { text: cell.v.toISOString().slice(0, 10) };
  if (typeof cell.v !== "number") return { text: String(cell.v).trim() };
  const format = typeof cell.z === "string" ? cell.z : "General";
  if (format !== "General" && (SSF as { is_date(format: string): boolean }).is_date(format)) {
    const minutes = Math.round(cell.v * 1440);
    const time = `${String(Math.floor(minutes / 60)).padStart(2, "0")}:${String(minutes % 60).padStart(2, "0")}`;
    const date = dateFromSerial(cell.v + serialOffset) ?? String(cell.v);
    // A cell that shows Jan-25 means the month, though it holds the month's first day.
    const showsDay = /d/i.test(format.replace(/\[[^\]]*\]|"[^"]*"/g, "")) || !/y/i.test(format);
    return { text: cell.v < 5 ? time : showsDay ? date : date.replace(/-01$/, "") };
  }
  // A format of zeros alone is how a numeric cell shows the code 007 or 5379.10.
  const text = /^0+(\.0+)?$/.test(format)
    ? (SSF as { format(format: string, value: number): string }).format(format, cell.v)
    : String(Number(cell.v.toPrecision(15)));
  return { text, number: cell.v };
}
