import { largest } from "@/lib/collections";
import { beyond, fitCensoredNormal, type Observation } from "./censored-normal";

/** Each stretch of about a quarter is fitted alone, since demand drifts. */
const STRETCH_DAYS = 91;
/** The fitted mean stays within this multiple of the stretch's best sales. */
const MOST_UPLIFT = 2;
const TOLERANCE = 1e-3;

export interface Estimate {
  mean: number;
  variance: number;
}

/** The demand behind each figure of a series of sales in date order. An uncensored figure stays as it is. */
export function unconstrain(series: readonly Observation[]): Estimate[] {
  const length = Math.ceil(series.length / Math.max(1, Math.round(series.length / STRETCH_DAYS)));
  const estimates: Estimate[] = [];
  for (let start = 0; start < series.length; start += length) {
    const stretch = series.slice(start, start + length);
    const isFittable =
      stretch.some(({ isCensored }) => isCensored) && stretch.some(({ isCensored }) => !isCensored);
    const highestMean = MOST_UPLIFT * largest(stretch.map(({ value }) => value));
    const fit = isFittable ? fitCensoredNormal(stretch, { highestMean, tolerance: TOLERANCE }) : undefined;
    for (const { value, isCensored, group = 0 } of stretch) {
      if (!isCensored) estimates.push({ mean: value, variance: 0 });
      else if (fit && fit.deviation > 0) estimates.push(beyond(value, fit.means[group]!, fit.deviation));
      // Nothing shows how far demand went. A count's own noise is the least that can be assumed.
      else estimates.push(value > 0 ? beyond(value, value, Math.sqrt(value)) : { mean: 0, variance: 0 });
    }
  }
  return estimates;
}
