import { sum } from "@/lib/collections";

/** The Gini coefficient: 0 when all values are equal, towards 1 when one value holds everything. */
export function gini(values: readonly number[]): number {
  const total = sum(values);
  if (total === 0) return 0;
  const rising = new Float64Array(values).sort();
  const spread = rising.reduce((gaps, value, rank) => gaps + (2 * rank + 1 - rising.length) * value, 0);
  return Math.max(0, spread / (rising.length * total));
}
