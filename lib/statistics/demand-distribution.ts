import { lastPassing } from "@/lib/collections";
import { normalAbove } from "./normal";

/** How many passengers will ask for one ticket. */
export interface DemandDistribution {
  /** The chance of `count` passengers or more, for a whole `count`. */
  atLeast: (count: number) => number;
  /** The fewest seats that are enough with this chance, from 0 to 1. */
  quantile: (chance: number) => number;
}

/** Above this mean, a smooth curve is as good as adding up each count's chance. */
const LARGEST_SUMMED_MEAN = 100;
/** The distribution is cut this many deviations above its mean, so that every quantile is finite. */
const REACH = 12;
const LONGEST_SUM = 100_000;

/**
 * The count distribution with a mean and a variance: Poisson where they are equal, negative binomial where the
 * variance is larger, and a rounded normal where it is smaller. With no variance, the demand is the mean, and a
 * fraction is the chance of one more passenger.
 *
 * @example demandDistribution(20, 60).quantile(0.9) // 30
 */
export function demandDistribution(mean: number, variance: number): DemandDistribution {
  const most = mean > 0 ? Math.ceil(mean + (variance > 0 ? REACH * Math.sqrt(variance) + 1 : 0)) : 0;
  const tail = tailOf(mean, variance, most);
  const atLeast = (count: number): number => (count <= 0 ? 1 : count > most ? 0 : tail(count));
  return {
    atLeast,
    quantile(chance) {
      const isShort = (seats: number): boolean => atLeast(seats) > 1 - chance + 1e-12;
      // Most quantiles lie near the mean, and a summed tail costs more the further it is read.
      let high = Math.ceil(mean);
      while (high < most && isShort(high)) high *= 2;
      return lastPassing(0, Math.min(high, most), isShort);
    },
  };
}

function tailOf(mean: number, variance: number, most: number): (count: number) => number {
  if (mean <= 0 || variance <= 0) return (count) => Math.min(1, mean - count + 1);
  if (variance < mean) return (count) => normalAbove((count - 0.5 - mean) / Math.sqrt(variance));
  const shape = (mean * mean) / variance;
  if (most <= LONGEST_SUM && (mean <= LARGEST_SUMMED_MEAN || shape < 4)) return summedTail(mean, variance);
  // Wilson and Hilferty: the cube root of a gamma variable is nearly normal.
  const spread = 1 / (9 * shape);
  return (count) => normalAbove((Math.cbrt((count - 0.5) / mean) - 1 + spread) / Math.sqrt(spread));
}

/** Each count's chance follows from the one before (Panjer's recursion), and is worked out when first needed. */
function summedTail(mean: number, variance: number): (count: number) => number {
  const excess = 1 - mean / variance;
  const shape = (mean * mean) / variance;
  let chance = Math.exp(excess < 1e-9 ? -mean : (shape / excess) * Math.log(mean / variance));
  const tails = [1];
  return (count) => {
    for (let known = tails.length; known <= count; known++) {
      tails.push(Math.max(0, tails[known - 1]! - chance));
      chance *= excess + (shape - excess) / known;
    }
    return tails[count]!;
  };
}
