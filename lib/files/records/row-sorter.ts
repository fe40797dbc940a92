import { indexesWhere } from "@/lib/collections";
import { nameKey } from "@/lib/rail/network/name-key";
import { counted, quoted } from "@/lib/text";
import { TABLES, type Field } from "../fields";
import { columnName, type Layout } from "../layout/layout";
import type { Row } from "../table/table";
import { isRemark, isTotalLabel, isTotalWord, mayBeTotalLabel, mentionsTotal } from "../values/words";
import type { Ledger } from "./ledger";
import { memoize } from "./memoize";

const STATION_FIELDS: Field[] = ["origin", "destination", "station"];
const RULE = /^[-=_:+`\s]{3,}$/;

function columnsOf({ columns }: Layout, fields: Field[]): number[] {
  return fields.flatMap((field) => columns[field] ?? []);
}

/** Tells a row that is labelled as a total. */
function totalFinder(layout: Layout): (cells: string[]) => boolean {
  const { headers, spread, categories } = layout;
  let isStationTotal = isTotalLabel;
  if (spread && spread.field !== "date") {
    const keysOf = (columns: number[]): Set<string> =>
      new Set(columns.map((column) => nameKey(headers[column]!)));
    const [across, totals] = [keysOf(spread.columns), keysOf(spread.totals)];
    let firstLabel: string | undefined;
    // A triangle's first station is not among those across.
    isStationTotal = (label) =>
      (firstLabel ??= label) === label
        ? isTotalLabel(label) || totals.has(nameKey(label))
        : totals.has(nameKey(label)) || (mayBeTotalLabel(label) && !across.has(nameKey(label)));
  }
  const testing = (columns: number[], test: (text: string) => boolean): [number, typeof test][] =>
    columns.map((column) => [column, memoize(test)]);
  const tests = [
    ...testing(columnsOf(layout, STATION_FIELDS), isStationTotal),
    ...testing(columnsOf(layout, ["train", "date", "class", "sequence", "bucket", "coach"]), isTotalWord),
    ...layout.totalLabels.flatMap(({ column, label }) => testing([column], (text) => text === label)),
    // Rows by hour are summed, so the day's own total among them would count twice.
    ...categories.flatMap(({ column, content, values }) =>
      values.every(isTotalWord) ? [] : testing([column], content === "text" ? isTotalLabel : mayBeTotalLabel),
    ),
  ];
  return (cells) => {
    for (const [column, isTotal] of tests) if (isTotal(cells[column] ?? "")) return true;
    return false;
  };
}

/** Tells rows of data from totals, remarks, repeated headers and rows that are out of shape. */
export function rowSorter(layout: Layout, ledger: Ledger): { isData(row: Row): boolean; finish(): void } {
  const { kind, headers, spread } = layout;
  const required = columnsOf(layout, TABLES[kind].required);
  const needed = columnsOf(layout, [...TABLES[kind].required, "train", "sequence"]);
  const stations = columnsOf(layout, STATION_FIELDS);
  const isTotal = totalFinder(layout);
  const isMatrix = spread !== undefined && spread.field !== "date";
  const matrixRows = new Set<string>();
  // A lone cell is a footer only if no data follows. Between rows it may be a heading that changes their meaning.
  let lone: Row[] = [];

  function kindOf({ cells }: Row): "data" | "total" | "remark" | "lone" {
    if (isTotal(cells)) return "total";
    if (
      required.every((column) => cells[column] === headers[column]) &&
      cells.every((cell, column) => cell === headers[column]) &&
      !isMatrix
    )
      return "remark";
    if (RULE.test(cells.at(-1)!) && cells.every((cell) => cell === "" || RULE.test(cell))) return "remark";
    if (cells.length > 1 && needed.every((column) => cells[column])) return "data";
    const isWhole = needed.every((column) => cells[column]);
    if (cells.some((cell) => mentionsTotal(cell) || (!isWhole && isTotalWord(cell)))) return "total";
    const [first = 0, second] = indexesWhere(cells, Boolean);
    if (isRemark(cells[first]!)) return "remark";
    // Footers start at the margin. A name in the stations' own column is a row that lacks its other cells.
    return second !== undefined || isWhole || (first > 0 && stations.includes(first)) ? "data" : "lone";
  }

  function reject({ line, cells }: Row, cause: string, column?: string): false {
    ledger.reject([{ line, column, cause }], cells);
    return false;
  }

  return {
    isData(row) {
      const { line, cells } = row;
      const rowKind = kindOf(row);
      if (rowKind === "lone") lone.push(row);
      else if (rowKind !== "data") ledger.setAside(rowKind, line, cells);
      if (rowKind !== "data") return false;

      if (lone.length > 0) {
        for (const stray of lone)
          reject(
            stray,
            `${quoted(stray.cells.at(-1)!)} stands alone between rows of data. Remove it, or make it a column`,
          );
        lone = [];
      }
      if (cells.length > headers.length && !(spread && cells[headers.length] === "")) {
        const cause = `the row has ${counted(cells.length, "cell")}, but the header has ${headers.length}. A value that holds the separator needs quotes`;
        return reject(row, cause, columnName(headers, headers.length));
      }
      if (isMatrix) {
        const blockRow = cells.slice(0, spread.columns[0]).join("\t");
        if (
          matrixRows.has(blockRow) ||
          spread.columns.every((column) => (cells[column] ?? "") === headers[column])
        )
          return reject(
            row,
            "this row's label was seen before. Give one matrix a file or sheet, or add a column that tells them apart",
          );
        matrixRows.add(blockRow);
      }
      return true;
    },
    finish() {
      for (const { line, cells } of lone) ledger.setAside("remark", line, cells);
    },
  };
}
