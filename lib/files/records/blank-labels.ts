import { questionError, type Question } from "@/lib/errors";
import { holdsSales } from "../fields";
import type { Layout } from "../layout/layout";
import type { ReadOptions } from "../read-options";
import type { Row } from "../table/table";
import { mayBeTotalLabel } from "../values/words";
import type { Ledger } from "./ledger";

const FILL = { label: "Fill blank labels from the row above", options: { blankLabels: "fill" } };

const FILL_QUESTION: Question = {
  text: "Some labels are blank under a filled one. If they stand for the label above, as in a pivot table, they can be filled.",
  flag: "--blank-labels fill",
  choices: [FILL],
};

/** For a bad row: offers to fill its blank labels. */
export function offerFilling({ columns, firstLine }: Layout, { line, cells }: Row, ledger: Ledger): void {
  const labels = [columns.train, columns.date, columns.origin, columns.destination];
  if (line > firstLine && labels.some((column) => column !== undefined && !cells[column]))
    ledger.ask("blank labels", () => FILL_QUESTION);
}

/** A blank class is no fault, so one under a filled class must be asked about before it is read. */
export function doubtBlankClasses(
  { kind, columns, firstLine }: Layout,
  rows: readonly Row[],
  { blankLabels }: ReadOptions,
): void {
  const { class: column, train = -1, origin = -1, destination = -1 } = columns;
  if (column === undefined || blankLabels || !holdsSales(kind)) return;
  const blank = rows.find(({ line, cells }, index) => {
    if (cells[column] || line <= firstLine || rows[index - 1]?.line === firstLine - 1) return false;
    const above = rows[index - 1]?.cells;
    return (
      cells[origin] &&
      cells[destination] &&
      above?.[column] &&
      above[train] === cells[train] &&
      !cells.some(mayBeTotalLabel)
    );
  });
  if (!blank) return;
  throw questionError({
    text: `The class on line ${blank.line} is blank, under a filled one. Does it stand for the class above?`,
    flag: "--blank-labels fill|keep",
    choices: [FILL, { label: "Leave them blank", options: { blankLabels: "keep" } }],
  });
}
