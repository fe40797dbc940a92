import { indexesWhere } from "@/lib/collections";
import { nameKey } from "@/lib/rail/station-match";
import type { Row } from "../table/table";
import { isTotalLabel, plainWords } from "../values/words";
import { contentOf } from "./column-profile";
import { headerMeans } from "./header-names";

/** How far down a header may be. */
export const HEADER_SEARCH_ROWS = 40;

/** What a matrix writes where there is no value. */
export const NO_VALUE = /^([-–—/\\·.*×xX]*|n\/a)$/;

export interface Matrix {
  header: Row;
  labelColumn: number;
  valueColumns: number[];
  /** Undefined if no label says. */
  origins?: "rows" | "columns";
}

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
    const body = sample.slice(index + 1).filter(({ cells }) => cells.length > 0);
    for (let labelColumn = 0; labelColumn < Math.min(6, header.cells.length - 2); labelColumn++) {
      const valueColumns = indexesWhere(header.cells, (cell, column) => column > labelColumn && cell !== "");
      const across = valueColumns
        .map((column) => header.cells[column]!)
        .filter((label) => !isTotalLabel(label))
        .map(nameKey);
      const corner = header.cells[labelColumn]!;
      if (across.length < 2 || new Set(across).size < 0.8 * across.length || contentOf(corner) === "number")
        continue;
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
      if (!holdsNumbers(body, valueColumns)) continue;
      const matrix = {
        header,
        labelColumn,
        valueColumns,
        origins: originAxis(sample[index - 1], header, body, labelColumn),
      };
      if (matches || axesInCorner(corner)) return matrix;
      fallback ??= matrix;
    }
  }
  return fallback;
}

function holdsNumbers(body: readonly Row[], columns: number[]): boolean {
  const cells = body
    .slice(0, 12)
    .flatMap((row) => columns.slice(0, 40).map((column) => row.cells[column] ?? ""))
    .filter((cell) => !NO_VALUE.test(cell));
  return (
    cells.length > 0 && cells.filter((cell) => contentOf(cell) === "number").length >= 0.7 * cells.length
  );
}

function endOf(label: string): "origin" | "destination" | undefined {
  if (plainWords(label) === "") return undefined;
  return (["origin", "destination"] as const).find((end) => headerMeans(label, end, `${end}_code`));
}

/** A corner such as "From \ To" names the rows first, unless an arrow says otherwise. */
function axesInCorner(corner: string): "rows" | "columns" | undefined {
  const [first = "", second = ""] = corner.split(/\s*[\\/|\n／＼]\s*|\s{2,}/);
  const ends = [endOf(first), endOf(second)];
  if (!ends[0] || !ends[1] || ends[0] === ends[1]) return undefined;
  return (ends[0] === "origin") !== pointsAcross(first) ? "rows" : "columns";
}

function pointsAcross(label: string): boolean {
  return /(->|→|>|►|▶)\s*$/.test(label);
}

/** A label over or beside the row labels names the rows; one over the numbers, or with an arrow, the columns. */
function originAxis(
  above: Row | undefined,
  header: Row,
  body: readonly Row[],
  labelColumn: number,
): Matrix["origins"] {
  const corner = header.cells[labelColumn]!;
  if (axesInCorner(corner)) return axesInCorner(corner);
  const labels = [
    { text: corner, namesRows: true },
    ...(labelColumn > 0 && !header.cells[labelColumn - 1]
      ? [{ text: body[0]?.cells[labelColumn - 1] ?? "", namesRows: true }]
      : []),
    ...(above?.cells ?? []).map((text, column) => ({ text, namesRows: column <= labelColumn })),
  ];
  const votes = new Set(
    labels.flatMap(({ text, namesRows }) => {
      const end = endOf(text);
      if (!end) return axesInCorner(text) ?? [];
      return (end === "origin") === (namesRows && !pointsAcross(text)) ? "rows" : "columns";
    }),
  );
  return votes.size === 1 ? [...votes][0] : undefined;
}
