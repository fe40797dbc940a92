import { questionError, type Question } from "@/lib/errors";
import type { Row } from "../table/table";
import { isTotalLabel, NO_VALUE } from "../values/words";
import type { Matrix } from "./step";

export const ORIGINS_QUESTION: Question = {
  text: "The file is a matrix, and no label says which way it runs. Where are the origins?",
  flag: "--origins rows|columns",
  choices: [
    { label: "Each row is an origin", options: { origins: "rows" } },
    { label: "Each column is an origin", options: { origins: "columns" } },
  ],
};

/** A row of origin, destination and figure for each filled cell of a matrix, and then the `labels`. */
export function matrixCells(
  { header, labelColumn, valueColumns, totals, origins }: Matrix,
  body: readonly Row[],
  labels: string[],
): Row[] {
  if (!origins) throw questionError(ORIGINS_QUESTION);
  const totalNames = totals.map((column) => header.cells[column]);
  return body.flatMap(({ line, cells, numbers }) => {
    const own = cells[labelColumn] ?? "";
    // Under this name, totals are set aside and counted as in any table.
    const down = isTotalLabel(own) || totalNames.includes(own) ? "Total" : own;
    return valueColumns.flatMap((column) => {
      const [figure, across] = [
        cells[column] ?? "",
        totals.includes(column) ? "Total" : header.cells[column]!,
      ];
      if (NO_VALUE.test(figure)) return [];
      const pair = origins === "rows" ? [down, across] : [across, down];
      return {
        line,
        cells: [...pair, figure, ...labels],
        numbers: numbers && [undefined, undefined, numbers[column]],
      };
    });
  });
}
