import { contentOf } from "../table/column-profile";
import type { Row } from "../table/table";
import { isTotalWord } from "../values/words";
import { rewritten } from "./rewrite";
import type { Step } from "./step";

const SEARCH_ROWS = 20;

const hasNumber = ({ cells }: Row): boolean => cells.some((cell) => contentOf(cell) === "number");

/** The upper row spans columns, and the lower needs it: it leaves a column unnamed, or names two alike. */
function belongTogether({ cells: upper }: Row, { cells: lower }: Row): boolean {
  const names = lower.filter(Boolean);
  const spans = lower.some(
    (cell, column) => cell && column > 0 && (!upper[column] || upper[column] === upper[column - 1]),
  );
  const leans = upper.some((cell, column) => cell && (!lower[column] || lower[column] === cell));
  return (
    upper.filter(Boolean).length > 1 &&
    names.length > 1 &&
    spans &&
    (leans || new Set(names).size < names.length)
  );
}

/** Joins "Origin" over "Code" and "Name" into "Origin Code" and "Origin Name". */
export const joinTwoRowHeader: Step = (table, { options, means, meaningsOf, matrixIn }) => {
  const { sample } = table;
  if (options.headerLine !== undefined || options.shape === "matrix" || table.headerLine) return undefined;
  const at = sample.slice(0, SEARCH_ROWS).findIndex((upper, index) => {
    const [lower, first] = [sample[index + 1], sample[index + 2]];
    if (!lower || !first || hasNumber(upper) || hasNumber(lower) || !hasNumber(first)) return false;
    // Captions such as "Train:" over a header that is whole by itself are titles.
    const isCovered = first.cells.length <= Math.max(upper.cells.length, lower.cells.length);
    const names = lower.cells.filter(Boolean);
    // A first column that numbers the rows often has no header.
    const isNumbered = /^[01]$/.test(first.cells[0]!);
    const isWhole =
      first.cells.every((cell, column) => !cell || lower.cells[column] || (column === 0 && isNumbered)) &&
      new Set(names).size === names.length;
    return (
      isCovered &&
      !isWhole &&
      [...upper.cells, ...lower.cells].some((cell) => meaningsOf(cell).length > 0) &&
      belongTogether(upper, lower)
    );
  });
  if (
    at < 0 ||
    sample.slice(0, at).some((row) => row.cells.filter((cell) => meaningsOf(cell).length > 0).length > 2)
  )
    return undefined;
  const [upper, lower] = [sample[at]!, sample[at + 1]!];
  if (matrixIn(sample, { headerLine: lower.line })) return undefined;

  let group = "";
  const headers = Array.from({ length: Math.max(upper.cells.length, lower.cells.length) }, (_, column) => {
    const own = lower.cells[column] ?? "";
    group = upper.cells[column] || (own && lower.cells[column - 1] !== upper.cells[column - 1] ? group : "");
    if (!upper.cells[column] && !lower.cells[column - 1]) group = "";
    if (own === "" || own === group) return group;
    const joined = `${group} ${own}`.trim();
    // Under "Journey", "From" says it all. So does "Total" or a date under "Passengers".
    const standsAlone =
      (meaningsOf(joined).length === 0 && lower.cells.indexOf(own) === lower.cells.lastIndexOf(own)) ||
      (means(group, "passengers", "fare", "seats") && (contentOf(own) !== "text" || isTotalWord(own)));
    return standsAlone ? own : joined;
  });
  const note = `Lines ${upper.line} and ${lower.line} together were taken as the header.`;
  return rewritten(
    table,
    upper,
    headers,
    note,
    () => (row) => (row.cells.join() === lower.cells.join() ? [] : [row]),
  );
};
