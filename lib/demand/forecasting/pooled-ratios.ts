import { largest } from "@/lib/collections";
import type { Ticket } from "@/lib/rail/network/line";
import { newFloats } from "@/lib/typed-arrays";

/** What some days, such as Fridays, show of each ticket against what is usual for it. */
export interface Evidence {
  observed: Float64Array;
  expected: Float64Array;
  /** The variance that noise alone gives `observed`. */
  noise: Float64Array;
}

/** Tickets that tend to move together: by origin, by destination, and each alone. */
export type Groupings = { groupOf: Int32Array; size: number }[];

/** Before the evidence, groups are taken to differ by this share, with the weight of this many groups. */
const ASSUMED_SPREAD = 0.07;
const ASSUMED_GROUPS = 10;

export function newEvidence(ticketCount: number): Evidence {
  const zeros = (): Float64Array => newFloats(ticketCount);
  return { observed: zeros(), expected: zeros(), noise: zeros() };
}

export function groupingsOf(tickets: readonly Ticket[]): Groupings {
  return [tickets.map(({ from }) => from), tickets.map(({ to }) => to), tickets.map((_, index) => index)].map(
    (groups) => ({ groupOf: new Int32Array(groups), size: groups.length > 0 ? largest(groups) + 1 : 0 }),
  );
}

/**
 * Each ticket's ratio of observed to expected, as the product of its origin's, its destination's and its own.
 * Each of the three is drawn towards 1 as far as noise could explain it (empirical Bayes), so a small ticket
 * follows its stations and a large one follows itself.
 */
export function pooledRatios(groupings: Groupings, { observed, expected, noise }: Evidence): Float64Array {
  const ratios = newFloats(observed.length).fill(1);
  for (const { groupOf, size } of groupings) {
    const [gaps, precisions] = [newFloats(size), newFloats(size)];
    for (let ticket = 0; ticket < ratios.length; ticket++) {
      const usual = expected[ticket]! * ratios[ticket]!;
      if (!(usual > 0)) continue;
      const weight = usual / noise[ticket]!;
      gaps[groupOf[ticket]!]! += weight * (observed[ticket]! - usual);
      precisions[groupOf[ticket]!]! += weight * usual;
    }
    const spread = spreadOf(gaps, precisions);
    for (let ticket = 0; ticket < ratios.length; ticket++) {
      const group = groupOf[ticket]!;
      ratios[ticket]! *= 1 + gaps[group]! / (precisions[group]! + 1 / spread);
    }
  }
  return ratios;
}

/** The variance of the groups' true ratios, by a few rounds of Fay and Herriot's weighted moments. */
function spreadOf(gaps: Float64Array, precisions: Float64Array): number {
  let spread = ASSUMED_SPREAD ** 2;
  for (let round = 0; round < 3; round++) {
    let excess = ASSUMED_GROUPS * ASSUMED_SPREAD ** 2;
    let weights = ASSUMED_GROUPS;
    for (let group = 0; group < gaps.length; group++) {
      const precision = precisions[group]!;
      if (precision === 0) continue;
      const trust = spread / (spread + 1 / precision);
      const ratio = gaps[group]! / precision;
      excess += trust * trust * (ratio * ratio - 1 / precision);
      weights += trust * trust;
    }
    spread = Math.max(1e-4, excess / weights);
  }
  return spread;
}
