import { compareNames } from "./text";

export type SortValue = string | number | null | undefined;

/** Text sorts as names do, with 9 before 10. Blanks come last either way. */
export function sortRows<Row>(
  rows: readonly Row[],
  valueOf: (row: Row) => SortValue,
  descending = false,
): Row[] {
  return rows.toSorted((first, second) => {
    const [a, b] = [valueOf(first) ?? null, valueOf(second) ?? null];
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    return (descending ? -1 : 1) * (typeof a === "number" ? a - Number(b) : compareNames(a, String(b)));
  });
}
