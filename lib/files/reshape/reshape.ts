import type { Table } from "../table/table";
import { unpivotColumns } from "./columns-across";
import { expandDateRanges } from "./date-ranges";
import { labelDiagonal } from "./diagonal-names";
import { splitFareHalves } from "./fare-halves";
import { fillLabelsDown } from "./fill-down";
import { joinSheets } from "./join-sheets";
import { splitPairCell } from "./pair-cell";
import { spreadPeriods } from "./periods";
import { unstackMatrices } from "./stacked-matrices";
import type { Clues, Step } from "./step";
import { listTimetable } from "./timetable";
import { joinTwoRowHeader } from "./two-row-header";

/** Each works on what those before it give: first the frame, then the labels, then the figures. */
const STEPS: Step[] = [
  unstackMatrices,
  labelDiagonal,
  splitFareHalves,
  joinTwoRowHeader,
  splitPairCell,
  fillLabelsDown,
  listTimetable,
  expandDateRanges,
  spreadPeriods,
  unpivotColumns,
];

/** Turns a report into a table whose columns can be mapped. A table that is one already comes back as it is. */
export async function reshape(table: Table, clues: Clues): Promise<Table> {
  if (table.sheets) return joinSheets(table, clues, (sheet) => reshape(sheet, clues));
  let current = table;
  for (const step of STEPS) current = (await step(current, clues)) ?? current;
  return current;
}
