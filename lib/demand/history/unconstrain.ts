import { largest } from "@/lib/collections";
import { beyond, fitCensoredNormal, type Observation } from "./censored-normal";

/** Each stretch of about a quarter is fitted alone, since demand drifts. */
const STRETCH_DAYS = 91;
/** The fitted mean stays within this multiple of the stretch's best sales. */
const MOST_UPLIFT = 2;
/** Where nearly all days sold out, one or two that did not are more likely odd days than a measure of demand. */
const FEWEST_OPEN_DAYS = 3;
const NEARLY_ALL = 0.8;
const TOLERANCE = 3e-3;

export interface Estimate {
  mean: number;
  variance: number;
}

/** A scale on which demand may be normal. */
interface Scale {
  to: (value: number) => number;
  back: (estimate: Estimate) => Estimate;
}

/** Keeps the root of a small count from being stretched near 0 (Anscombe). */
const OFFSET = 3 / 8;
/**
 * Demand may be normal, or have a long upper tail and so a normal square root. The upper tail is just what capped
 * sales hide, so both are fitted and their estimates averaged.
 */
const SCALES: Scale[] = [
  { to: (value) => value, back: (estimate) => estimate },
  {
    to: (value) => Math.sqrt(value + OFFSET),
    back: ({ mean, variance }) => ({
      mean: mean * mean + variance - OFFSET,
      variance: 4 * mean * mean * variance + 2 * variance * variance,
    }),
  },
];

/** The demand behind each figure of a series of sales in date order. An uncensored figure stays as it is. */
export function unconstrain(series: readonly Observation[]): Estimate[] {
  const length = Math.ceil(series.length / Math.max(1, Math.round(series.length / STRETCH_DAYS)));
  const estimates: Estimate[] = [];
  for (let start = 0; start < series.length; start += length) {
    const stretch = series.slice(start, start + length);
    const estimate = estimatorOf(stretch);
    for (const day of stretch)
      estimates.push(day.isCensored ? estimate(day) : { mean: day.value, variance: 0 });
  }
  return estimates;
}

/** Where nothing shows how far demand went, a count's own noise is the least that can be assumed. */
function leastEstimate({ value }: Observation): Estimate {
  return value > 0 ? beyond(value, value, Math.sqrt(value)) : { mean: 0, variance: 0 };
}

function estimatorOf(stretch: readonly Observation[]): (censored: Observation) => Estimate {
  const open = stretch.filter(({ isCensored }) => !isCensored).length;
  if (open === stretch.length || (open < FEWEST_OPEN_DAYS && open < (1 - NEARLY_ALL) * stretch.length))
    return leastEstimate;
  const highest = MOST_UPLIFT * largest(stretch.map(({ value }) => value));
  const estimators = SCALES.map(({ to, back }) => {
    const scaled = stretch.map(({ value, isCensored, group }) => ({ value: to(value), isCensored, group }));
    const { means, deviation } = fitCensoredNormal(scaled, {
      highestMean: to(highest),
      tolerance: TOLERANCE,
    });
    if (!(deviation > 1e-6 * to(highest))) return leastEstimate;
    return ({ value, group = 0 }: Observation) => back(beyond(to(value), means[group]!, deviation));
  });
  return (day) => {
    const [plain, rooted] = estimators.map((estimate) => estimate(day)) as [Estimate, Estimate];
    return { mean: (plain.mean + rooted.mean) / 2, variance: (plain.variance + rooted.variance) / 2 };
  };
}
