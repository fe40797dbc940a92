import { indexesWhere } from "@/lib/collections";
import { nameKey } from "@/lib/rail/network/name-key";
import type { Matrix } from "../reshape/step";
import type { Row } from "../table/table";
import { looksNumeric } from "../values/numbers";
import { isTotalLabel, NO_VALUE } from "../values/words";
import { contentOf } from "../table/column-profile";
import { headerMeans } from "./header-names";
import { axesInCorner, originAxis } from "./matrix-axis";
import { totalColumns } from "./total-columns";

/** How far down a header may be. */
export const HEADER_SEARCH_ROWS = 40;

/**
 * Finds an origin-destination matrix: a row and a column of station labels with numbers between them. The two
 * must share most of their labels, unless the corner names both axes or the caller `insists`.
 */
export function findMatrix(
  sample: readonly Row[],
  { headerLine, insists }: { headerLine?: number; insists?: boolean } = {},
): Matrix | undefined {
  let fallback: Matrix | undefined;
  for (const [index, header] of sample.slice(0, HEADER_SEARCH_ROWS).entries()) {
    if (headerLine !== undefined && header.line !== headerLine) continue;
    const body = sample.slice(index + 1);
    for (let labelColumn = 0; labelColumn < Math.min(6, header.cells.length - 1); labelColumn++) {
      const valueColumns = indexesWhere(header.cells, (cell, column) => column > labelColumn && cell !== "");
      const across = valueColumns
        .map((column) => header.cells[column]!)
        .filter((label) => !isTotalLabel(label))
        .map(nameKey);
      const corner = header.cells[labelColumn]!;
      if (across.length < (axesInCorner(corner) ? 1 : 2) || contentOf(corner) === "number") continue;
      if (new Set(across).size < 0.8 * across.length) continue;
      // The last column may hold remarks.
      if (!holdsNumbers(body, valueColumns) && !holdsNumbers(body, valueColumns.slice(0, -1))) continue;
      const down = new Set(
        body
          .map(({ cells }) => cells[labelColumn] ?? "")
          .filter((label) => label && !isTotalLabel(label))
          .map(nameKey),
      );
      const shared = across.filter((label) => down.has(label)).length;
      const matches =
        shared > 0 && shared >= Math.min(across.length, down.size) / 2 && !down.has(nameKey(corner));
      if (!matches && !insists && !axesInCorner(corner)) continue;
      if (!insists && isRowOfPairs(sample.slice(0, index), body, labelColumn)) continue;
      const last = valueColumns.at(-1)!;
      if (!down.has(nameKey(header.cells[last]!)) && holdsRemarks(body, last)) valueColumns.pop();
      if (!holdsNumbers(body, valueColumns)) continue;
      // A column of totals may have no label at all.
      const withUnlabelled = [...valueColumns, header.cells.length];
      const hasUnlabelled = totalColumns(header.cells, body, withUnlabelled).includes(header.cells.length);
      const matrix = {
        header,
        labelColumn,
        valueColumns: hasUnlabelled ? withUnlabelled : valueColumns,
        totals: hasUnlabelled ? [header.cells.length] : totalColumns(header.cells, body, valueColumns),
        origins: originAxis(sample.slice(0, index), header, body, labelColumn),
      };
      if (matches || axesInCorner(corner)) return matrix;
      fallback ??= matrix;
    }
  }
  return fallback;
}

/** Under headers for both ends, the one right of the labels has stations where a matrix would have figures. */
function isRowOfPairs(above: readonly Row[], body: readonly Row[], labelColumn: number): boolean {
  return above.some(({ cells }) => {
    const ends = (["origin", "destination"] as const).map((end) =>
      cells.findIndex((cell) => headerMeans(cell, end)),
    );
    const right = Math.max(...ends);
    if (ends.includes(-1) || right <= labelColumn) return false;
    const names = body
      .slice(0, 12)
      .map((row) => row.cells[right] ?? "")
      .filter((cell) => !NO_VALUE.test(cell));
    return names.length > 0 && !names.some(looksNumeric);
  });
}

function holdsRemarks(body: readonly Row[], column: number): boolean {
  const cells = body.map((row) => row.cells[column] ?? "").filter((cell) => !NO_VALUE.test(cell));
  return cells.length > 0 && cells.every((cell) => !/\d|^#/.test(cell));
}

function holdsNumbers(body: readonly Row[], columns: number[]): boolean {
  const cells = body
    .slice(0, 12)
    .flatMap((row) => columns.slice(0, 40).map((column) => row.cells[column] ?? ""))
    .filter((cell) => !NO_VALUE.test(cell));
  return cells.length > 0 && cells.filter(looksNumeric).length >= 0.7 * cells.length;
}
