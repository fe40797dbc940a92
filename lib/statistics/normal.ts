export function normalDensity(z: number): number {
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
}

/** The density over the chance of more, which is also the mean of a standard normal beyond `z`. */
export function normalHazard(z: number): number {
  return z < 0 ? normalDensity(z) / normalAbove(z) : 1 / millsRatio(z);
}

/** The chance that a standard normal exceeds `z`, to about seven significant digits. */
export function normalAbove(z: number): number {
  const tail = normalDensity(z) * millsRatio(Math.abs(z));
  return z < 0 ? 1 - tail : tail;
}

/** The upper tail over the density, by a Chebyshev fit that holds however far out `z` lies. */
function millsRatio(z: number): number {
  const t = 1 / (1 + z / (2 * Math.SQRT2));
  const high = 0.27886807 + t * (-1.13520398 + t * (1.48851587 + t * (-0.82215223 + t * 0.17087277)));
  const fit = 1.00002368 + t * (0.37409196 + t * (0.09678418 + t * (-0.18628806 + t * high)));
  return Math.sqrt(Math.PI / 2) * t * Math.exp(t * fit - 1.26551223);
}
