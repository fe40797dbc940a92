import { largest } from "@/lib/collections";
import { FIELDS, type Field } from "../fields";
import type { Row } from "../table/table";
import { contentOf, profileColumns } from "../table/column-profile";
import { HEADER_SEARCH_ROWS } from "./find-matrix";
import { headerMeans } from "./header-names";

function filledCount({ cells }: Row): number {
  return cells.filter(Boolean).length;
}

/** The rows from the first that is about as full as the table's rows usually are. Those above are titles. */
export function withoutTitles(sample: readonly Row[]): Row[] {
  const counts = sample.map(filledCount).sort((a, b) => a - b);
  const usual = counts[Math.floor(counts.length * 0.6)] ?? 0;
  return sample.slice(sample.findIndex((row) => filledCount(row) > usual / 2));
}

/** The header of a long table: the row with the most known names, or else a row of words above numbers. */
export function findHeader(sample: readonly Row[], fields: readonly Field[] = FIELDS): Row | undefined {
  const candidates = sample.slice(0, HEADER_SEARCH_ROWS);
  const [top, ...body] = withoutTitles(sample);
  if (!top) return undefined;
  const scores = candidates.map((row) => {
    const known = row.cells.filter((cell) => headerMeans(cell, ...fields)).length;
    // A row of data can hold a word such as "Sale", or a station called "A"; a header seldom holds a number.
    const isSure = known >= 3 || (known === 2 && row.cells.some((cell) => /^(origin|station)$/i.test(cell)));
    if (
      !isSure &&
      row.cells.some((cell) => contentOf(cell) === "number") &&
      !row.cells.some((cell) => contentOf(cell) === "date" && row === top)
    )
      return 0;
    const isDated = row.cells.some((cell) => contentOf(cell) === "date");
    if (isDated && row.cells.filter((cell) => contentOf(cell) === "date").length < 2) return 0;
    // Over a bare list of stations, a title is as full as any row.
    const headsList =
      row.cells.length === 1 && top.cells.length === 1 && headerMeans(row.cells[0]!, "station");
    return known >= 2 || row === top || headsList ? known : 0;
  });
  if (largest(scores) > 0) return candidates[scores.indexOf(largest(scores))];

  const profiles = profileColumns(body, top.cells.length);
  const onlyWords = top.cells.every((cell) => ["text", "blank"].includes(contentOf(cell)));
  const standsOut = profiles.some(
    ({ content }, column) => top.cells[column] && (content === "number" || content === "date"),
  );
  return onlyWords && standsOut ? top : undefined;
}
