/** The value that sorting would put at an index, by Hoare's selection, which is several times as fast. */
export function ranked(given: readonly number[], index: number): number {
  const values = new Float64Array(given);
  let [from, to] = [0, values.length - 1];
  while (from < to) {
    const pivot = values[index]!;
    let [low, high] = [from, to];
    while (low <= high) {
      while (values[low]! < pivot) low++;
      while (values[high]! > pivot) high--;
      if (low > high) break;
      const swapped = values[low]!;
      values[low++] = values[high]!;
      values[high--] = swapped;
    }
    if (high < index) from = low;
    if (index < low) to = high;
  }
  return values[index]!;
}
