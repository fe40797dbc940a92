import { InputError } from "@/lib/errors";
import { parseNumber } from "@/lib/files/values/numbers";
import { isTotalLabel } from "@/lib/files/values/words";
import { nameKey } from "@/lib/rail/network/name-key";
import { quoted } from "@/lib/text";
import type { MatrixLayout, NamedStop } from "./matrix-layout";
import { decimalMarkOf, pastedCells } from "./pasted-cells";

export interface PastedBlock {
  /** By ticket; null for a blank cell. */
  values: Map<number, number | null>;
  /** Figures other than 0 that fell where no ticket is sold. */
  outside: number;
  isByName: boolean;
}

/** Places copied cells by their station names if they carry any, and otherwise from the chosen cell. */
export function pasteBlock(
  text: string,
  stops: readonly NamedStop[],
  layout: MatrixLayout,
  chosen: number,
): PastedBlock {
  const cells = pastedCells(text);
  const positionsOf = (label = ""): number[] =>
    stops.flatMap(({ name, code }, position) =>
      label !== "" && [name, code ?? ""].some((known) => nameKey(known) === nameKey(label)) ? [position] : [],
    );
  const [tops, sides] = [cells[0]?.map(positionsOf) ?? [], cells.map(([label]) => positionsOf(label))];
  const isKnown = (positions: number[], index: number): boolean => index > 0 && positions.length > 0;
  // Codes may be numbers, so labels count only beside a corner that is none.
  const isByName = tops.some(isKnown) && sides.some(isKnown) && !/^[\d.,]+$/.test(cells[0]![0]!);
  if (isByName) {
    const stranger = [...cells[0]!.slice(1), ...cells.slice(1).map(([label]) => label!)].find(
      (label) => label !== "" && !isTotalLabel(label) && positionsOf(label).length === 0,
    );
    if (stranger)
      throw new InputError(`${quoted(stranger)} is not a stop of this train, so nothing was pasted.`);
  }

  const start = layout.places[chosen]!;
  const named = (row: number, column: number): number | undefined =>
    sides[row]!.flatMap((from) =>
      (tops[column] ?? []).map(
        (to) => layout.ticketAt[layout.rows.indexOf(from)]?.[layout.columns.indexOf(to)],
      ),
    ).find((ticket) => ticket !== undefined);
  const isFigure = (row: number, column: number): boolean =>
    !isByName ||
    (row > 0 && column > 0 && !isTotalLabel(cells[row]![0]!) && !isTotalLabel(cells[0]![column] ?? ""));
  const figures = cells
    .flatMap((texts, row) => texts.map((cell, column) => ({ row, column, cell })))
    .filter(({ row, column }) => isFigure(row, column));
  const mark = decimalMarkOf(figures.map(({ cell }) => cell));
  const block: PastedBlock = { values: new Map(), outside: 0, isByName };
  for (const { row, column, cell } of figures) {
    const value = /^[-–]?$/.test(cell) ? null : parseNumber(cell, mark, "money");
    if (value === undefined || (value ?? 0) < 0)
      throw new InputError(
        `Row ${row + 1}, column ${column + 1} of the pasted cells: ${quoted(cell)} is not a number from 0 up, so nothing was pasted.`,
      );
    const ticket = isByName ? named(row, column) : layout.ticketAt[start.row + row]?.[start.column + column];
    if (ticket !== undefined) block.values.set(ticket, value);
    else if (value) block.outside += 1;
  }
  return block;
}
