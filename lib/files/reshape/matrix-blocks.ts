import { contentOf } from "../table/column-profile";
import type { Row } from "../table/table";
import { looksNumeric } from "../values/numbers";
import { isTotalLabel, NO_VALUE } from "../values/words";

/** One of the matrices on a sheet, with its labels down the first column. */
export interface Block {
  titles: Row[];
  header: Row;
  /** A second header row, of times. */
  times?: Row;
  body: Row[];
}

function stationsAcross({ cells }: Row): string[] {
  return cells.slice(1).filter((cell) => cell !== "" && !isTotalLabel(cell));
}

function isHeader(rows: readonly Row[], at: number): boolean {
  const across = stationsAcross(rows[at]!);
  if (across.length === 0 || !across.every((cell) => contentOf(cell) === "text" && !NO_VALUE.test(cell)))
    return false;
  if (across.includes(rows[at]!.cells[0]!)) return false;
  // A report leaves out the row of a stop where nobody alights, and the column of one where nobody boards.
  const down = new Set(rows.slice(at + 1, at + across.length + 3).map(({ cells }) => cells[0]));
  const shared = across.filter((name) => down.has(name)).length;
  return (
    shared >= across.length / 2 ||
    (rows[at]!.cells[1] === "" && rows[at + 1] !== undefined && isTimes(rows[at + 1]!))
  );
}

function isTimes({ cells }: Row): boolean {
  return (
    cells.some((cell) => contentOf(cell) === "time") &&
    !cells.some(looksNumeric) &&
    cells.slice(2).some(Boolean)
  );
}

/** Cuts a sheet into matrices, each with the titles above it. `rest` is what follows the last. */
export function blocksIn(
  rows: readonly Row[],
  isCaption: (cell: string) => boolean,
): { blocks: Block[]; rest: Row[] } {
  const blocks: Block[] = [];
  let titles: Row[] = [];
  for (const [at, row] of rows.entries()) {
    const block = titles.length === 0 ? blocks.at(-1) : undefined;
    const [label = "", ...others] = row.cells;
    const figures = others.filter(looksNumeric).length;
    const words = others.filter((cell) => contentOf(cell) === "text" && !NO_VALUE.test(cell)).length;
    if (figures === 0 && isHeader(rows, at)) {
      blocks.push({ titles, header: row, body: [] });
      titles = [];
    } else if (
      block?.body.length === 0 &&
      !block.times &&
      isTimes(row) &&
      !block.header.cells.includes(label || "\n")
    )
      block.times = row;
    else if (
      block &&
      label &&
      (block.header.cells.includes(label, 1) ||
        (!isCaption(label) && others.length > 0 && (figures > words || words === 0)))
    )
      block.body.push(row);
    else titles.push(row);
  }
  return { blocks, rest: titles };
}
