export function sum(values: readonly number[]): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index]!;
  return total;
}

/** The largest of some non-negative values; 0 for none. Safe for arrays too long to spread. */
export function largest(values: readonly number[]): number {
  let most = 0;
  for (let index = 0; index < values.length; index++) most = Math.max(most, values[index]!);
  return most;
}

export function zeros(length: number): number[] {
  return new Array<number>(length).fill(0);
}

export function unique<T>(values: Iterable<T>): T[] {
  return [...new Set(values)];
}

export function indexesWhere<T>(values: readonly T[], test: (value: T, index: number) => boolean): number[] {
  const indexes: number[] = [];
  values.forEach((value, index) => test(value, index) && indexes.push(index));
  return indexes;
}

/** The entry for a key, made on first use. */
export function entryOf<K, V>(map: Map<K, V>, key: K, create: () => V): V {
  if (!map.has(key)) map.set(key, create());
  return map.get(key)!;
}

/** Groups in order of first appearance. */
export function groupBy<T, K>(values: Iterable<T>, keyOf: (value: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const value of values) entryOf(groups, keyOf(value), () => []).push(value);
  return groups;
}

/** The last whole number from `low` to `high` that passes a test which, once failed, fails for all later ones. */
export function lastPassing(low: number, high: number, passes: (index: number) => boolean): number {
  while (low < high) {
    const middle = low + Math.ceil((high - low) / 2);
    if (passes(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function areSameNumbers(a: readonly number[] = [], b: readonly number[] = []): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

/** JSON has no Infinity. */
export function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

/** The total of the amounts at some indexes. */
export function sumOver(indexes: readonly number[], amounts: ArrayLike<number>): number {
  return indexes.reduce((total, index) => total + amounts[index]!, 0);
}
