/** A fit takes thousands of medians of a few values each, for which a copy and a general sort cost the most. */
const FEW = new Float64Array(32);

/** Of the first `count` values; NaN for none. */
export function median(values: ArrayLike<number>, count = values.length): number {
  if (count === 0) return NaN;
  let sorted = FEW;
  if (count > FEW.length) sorted = Float64Array.from(values).subarray(0, count).sort();
  else {
    for (let next = 0; next < count; next++) {
      const value = values[next]!;
      let place = next;
      for (; place > 0 && FEW[place - 1]! > value; place--) FEW[place] = FEW[place - 1]!;
      FEW[place] = value;
    }
  }
  return (sorted[(count - 1) >> 1]! + sorted[count >> 1]!) / 2;
}
