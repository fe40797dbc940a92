import { normalHazard } from "@/lib/statistics/normal";

export interface Observation {
  value: number;
  /** The true value is this or more. */
  isCensored: boolean;
  /** Such as the weekday, counted from 0. Each group has its own mean, drawn towards the mean of all. */
  group?: number;
}

export interface CensoredFit {
  /** By group. */
  means: number[];
  deviation: number;
}

interface Options {
  /** With few values uncensored, the likelihood hardly bounds the mean. */
  highestMean?: number;
  /** Stops once a round moves the fit by less than this share of the deviation. */
  tolerance?: number;
}

const MOST_ROUNDS = 2000;
/** The mean of all counts as this many values in each group: the fewer, the more the groups differ. */
const [LEAST_PRIOR, MOST_PRIOR] = [0.5, 5];

/** The mean and variance of a normal value that is known to be at least `least`. */
export function beyond(least: number, mean: number, deviation: number): { mean: number; variance: number } {
  const z = (least - mean) / deviation;
  const hazard = normalHazard(z);
  return {
    mean: Math.max(least, mean + deviation * hazard),
    variance: deviation * deviation * Math.max(0, 1 + z * hazard - hazard * hazard),
  };
}

/**
 * Fits a normal distribution to right-censored values by expectation-maximisation: each round puts in place of a
 * censored value what the fit expects of it, and fits again. With one group, it converges on the most likely fit.
 * At least one value must be uncensored.
 */
export function fitCensoredNormal(
  observations: readonly Observation[],
  { highestMean = Infinity, tolerance = 1e-7 }: Options = {},
): CensoredFit {
  const groupCount = observations.reduce((most, { group = 0 }) => Math.max(most, group + 1), 1);
  const [counts, knownSums] = [new Float64Array(groupCount), new Float64Array(groupCount)];
  let knownSquares = 0;
  for (const { value, isCensored, group = 0 } of observations) {
    counts[group]! += 1;
    if (isCensored) continue;
    knownSums[group]! += value;
    knownSquares += value * value;
  }
  const censored = observations.filter(({ isCensored }) => isCensored);
  const means = new Array<number>(groupCount).fill(0);
  const sums = new Float64Array(groupCount);
  let deviation = 0;

  for (let round = 0; round < MOST_ROUNDS; round++) {
    sums.set(knownSums);
    let squares = knownSquares;
    for (const { value, group = 0 } of censored) {
      const filled = deviation > 0 ? beyond(value, means[group]!, deviation) : { mean: value, variance: 0 };
      sums[group]! += filled.mean;
      squares += filled.mean ** 2 + filled.variance;
    }
    const overall = sums.reduce((total, value) => total + value) / observations.length;
    const prior = priorOf(sums, counts, overall, deviation);
    let moved = 0;
    for (let group = 0; group < groupCount; group++) {
      const mean = Math.min(highestMean, (sums[group]! + prior * overall) / (counts[group]! + prior));
      moved = Math.max(moved, Math.abs(mean - means[group]!));
      means[group] = mean;
      squares += counts[group]! * mean * mean - 2 * mean * sums[group]!;
    }
    const next = Math.sqrt(Math.max(0, squares) / observations.length);
    moved = Math.max(moved, Math.abs(next - deviation));
    deviation = next;
    if (moved <= tolerance * deviation) break;
  }
  return { means, deviation };
}

/** The noise within the groups, over the part of the spread between them that noise does not explain. */
function priorOf(sums: Float64Array, counts: Float64Array, overall: number, deviation: number): number {
  let [excess, groups] = [0, 0];
  for (let group = 0; group < counts.length; group++) {
    if (counts[group] === 0) continue;
    excess += (sums[group]! / counts[group]! - overall) ** 2 - deviation ** 2 / counts[group]!;
    groups += 1;
  }
  return excess > 0
    ? Math.max(LEAST_PRIOR, Math.min(MOST_PRIOR, (groups * deviation ** 2) / excess))
    : MOST_PRIOR;
}
