import { contentOf } from "../table/column-profile";
import type { Row } from "../table/table";
import { NO_VALUE } from "../values/words";
import { rebuilt } from "./rewrite";
import type { Step } from "./step";

const isName = (cell: string): boolean => contentOf(cell) === "text" && !NO_VALUE.test(cell);

/** The column of a row's only name. */
function nameColumn({ cells }: Row): number | undefined {
  const column = cells.findIndex(isName);
  return column >= 0 && column === cells.findLastIndex(isName) ? column : undefined;
}

/** Moves the names on the diagonal of a triangle to the top and the side, where a matrix has them. */
export const labelDiagonal: Step = (table, { options }) => {
  const { sample } = table;
  if (options.shape === "long" || options.headerLine !== undefined) return undefined;
  const columns = sample.slice(0, 20).map(nameColumn);
  const top = columns.findIndex(
    (column, index) =>
      column !== undefined && columns[index + 1] === column + 1 && columns[index + 2] === column + 2,
  );
  if (top < 0) return undefined;
  const left = columns[top]!;
  // Lone cells at the foot are remarks.
  const rows = sample.slice(top).filter((row, index) => row.cells.length > 1 || index === 0);
  if (!rows.every(({ cells }, index) => isName(cells[left + index] ?? ""))) return undefined;
  const names = rows.map(({ cells }, index) => cells[left + index]!);
  const body = rows.map(({ line, cells, numbers }, index) => ({
    line,
    cells: [names[index]!, ...cells.slice(left).with(index, "")],
    numbers: numbers && [undefined, ...numbers.slice(left)],
  }));
  const filled = body.filter(({ cells }) => cells.slice(1).some(Boolean));
  return rebuilt(
    table,
    rows[0]!.line,
    ["", ...names],
    filled,
    "The names on the diagonal were taken as the stations.",
  );
};
