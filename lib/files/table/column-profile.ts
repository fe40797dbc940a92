import type { Row } from "./table";
import { looksLikeDate, looksLikeTime } from "../values/dates";
import { looksNumeric } from "../values/numbers";

export type Content = "blank" | "date" | "time" | "number" | "text";

export interface ColumnProfile {
  content: Content;
  /** The sample's cells that are not blank. */
  values: string[];
}

export function contentOf(cell: string): Content {
  if (cell === "") return "blank";
  if (looksLikeDate(cell)) return "date";
  if (looksLikeTime(cell)) return "time";
  return looksNumeric(cell) ? "number" : "text";
}

/** What most of each column holds, so that a few bad cells do not change it. */
export function profileColumns(rows: readonly Row[], width: number): ColumnProfile[] {
  return Array.from({ length: width }, (_, column) => {
    const values = rows.flatMap(({ cells }) => cells[column] || []);
    const contents = values.slice(0, 60).map(contentOf);
    const usual = (["date", "time", "number"] as const).find(
      (content) => contents.filter((other) => other === content).length >= 0.7 * contents.length,
    );
    return { content: values.length === 0 ? "blank" : (usual ?? "text"), values };
  });
}
