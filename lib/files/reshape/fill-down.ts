import { indexesWhere } from "@/lib/collections";
import type { Row } from "../table/table";
import type { Meaning } from "../values/languages/language";
import { mentionsTotal } from "../values/words";
import { headed, rewritten } from "./rewrite";
import type { Step } from "./step";

/**
 * A pivot table writes a label only where it changes. Subtotals among the rows show that a table is one. Without
 * them a blank may as well be a slip, so it is filled only on the user's word.
 */
export const fillLabelsDown: Step = (table, clues) => {
  const { blankLabels } = clues.options;
  const found = blankLabels === "keep" ? undefined : headed(table, clues);
  if (!found) return undefined;
  const { header, body, profiles } = found;
  // A coach with no stations runs the whole route, whatever the one above it does.
  const ends: Meaning[] =
    clues.kind === "coaches" ? ["coach"] : ["origin", "origin_code", "destination", "destination_code"];
  const labels = indexesWhere(
    header.cells,
    (cell, column) =>
      clues.means(cell, "train", "date", "class", ...ends) && profiles[column]!.content !== "blank",
  );
  const isTotal = ({ cells }: Row): boolean => labels.some((column) => mentionsTotal(cells[column] ?? ""));
  const isData = (row: Row): boolean => row.cells.filter(Boolean).length > 1 && !isTotal(row);
  if (!blankLabels) {
    const isIndented = (row: Row): boolean =>
      !row.cells[labels[0]!] && labels.some((column) => row.cells[column]) && isData(row);
    // For fares, a blank train or class means all.
    if (clues.kind === "fares" || !body.some(isIndented)) return undefined;
    if (!body.slice(0, body.findLastIndex(isData)).some(isTotal)) return undefined;
  }
  return rewritten(table, header, header.cells, "Blank labels were filled from the row above.", () => {
    const above: string[] = [];
    return (row) => {
      if (!isData(row)) return [row];
      const cells = [...row.cells];
      // Unasked, only the labels to the left of the first one written are taken from above.
      const end = blankLabels ? Infinity : (labels.find((column) => cells[column]) ?? 0);
      for (const column of labels)
        above[column] = cells[column] ||= column < end ? (above[column] ?? "") : "";
      return [{ ...row, cells: Array.from(cells, (cell) => cell ?? "") }];
    };
  });
};
