import { sum } from "@/lib/collections";
import { DECIMAL_MARKS } from "../read-options";
import type { Row } from "../table/table";
import { parseNumber } from "../values/numbers";
import { isTotalLabel, mayBeTotalLabel } from "../values/words";

/** So many rows of real sums are no coincidence, whatever the column is called. */
const PROVING_ROWS = 3;

/**
 * The columns of a matrix that hold totals: those that say so, and a first or last one that is the sum of the
 * others. Arithmetic tells a total called "All" or "Razem" from a station called Suma.
 */
export function totalColumns(headers: readonly string[], body: readonly Row[], columns: number[]): number[] {
  const named = columns.filter((column) => isTotalLabel(headers[column] ?? ""));
  if (named.length > 0) return named;
  return [columns[0]!, columns.at(-1)!].filter((edge) => {
    const others = columns.filter((column) => column !== edge);
    const isHinted = !headers[edge] || mayBeTotalLabel(headers[edge]);
    return DECIMAL_MARKS.some((mark) => {
      const rows = body.flatMap(({ cells, numbers }) => {
        const valueAt = (column: number): number =>
          numbers?.[column] ?? parseNumber(cells[column] ?? "", mark) ?? 0;
        const parts = others.map(valueAt).filter(Boolean);
        return valueAt(edge) === 0 && parts.length === 0 ? [] : { parts, total: valueAt(edge) };
      });
      // Figures that were rounded one by one miss their total by up to a half each.
      const addsUp = rows.every(
        ({ parts, total }) => Math.abs(sum(parts) - total) <= (isHinted ? parts.length / 2 : total * 1e-9),
      );
      return addsUp && rows.filter(({ parts }) => parts.length > 1).length >= (isHinted ? 1 : PROVING_ROWS);
    });
  });
}
