/** A value this close to a whole number is that number with rounding error. */
export function withoutNoise(value: number): number {
  const nearest = Math.round(value);
  return Math.abs(value - nearest) <= 1e-9 + 1e-12 * nearest ? nearest : value;
}
