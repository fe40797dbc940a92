import Papa from "papaparse";
import type { DecimalMark } from "@/lib/files/read-options";
import { cleanCell } from "@/lib/files/table/cell-text";
import { decimalEvidence } from "@/lib/files/values/numbers";

/** A spreadsheet copies its cells as tab-separated text. */
export function pastedCells(text: string): string[][] {
  return Papa.parse<string[]>(text.replace(/[\r\n]+$/, ""), { delimiter: "\t" }).data.map((row) =>
    row.map(cleanCell),
  );
}

/** The mark that any of these numbers proves; otherwise the fallback. */
export function decimalMarkOf(texts: readonly string[], fallback: DecimalMark = localMark()): DecimalMark {
  return (
    texts
      .map((text) => decimalEvidence(text, "money"))
      .find((mark) => mark === "point" || mark === "comma") ?? fallback
  );
}

/** What the user's own spreadsheet most likely writes. */
function localMark(): DecimalMark {
  return (0.5).toLocaleString().includes(",") ? "comma" : "point";
}
