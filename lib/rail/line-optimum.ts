import type { Optimum } from "@/lib/claims/linear-program";
import { indexesWhere, largest, zeros } from "@/lib/collections";
import { BasisTree, type Arcs } from "./basis-tree";
import type { Ticket } from "./line";

/** A gain below this share of the largest value is rounding error. */
const TOLERANCE = 1e-12;

/**
 * The amounts of each ride, from 0 to its limit, that fit the seats and have the greatest total value, with each
 * segment's bid price. Whole seats and limits give whole amounts, and equal inputs give equal results. Rides may
 * repeat, so a value that falls with each further seat is a run of rides between the same stops.
 *
 * Seats flow from stop to stop, either under a rider or empty along one segment, which makes this a minimum-cost
 * flow. The network simplex method starts from the empty train, and brings in any ride that is worth more than
 * the bid prices of its segments: the differences between node potentials.
 */
export function lineOptimum(
  seats: readonly number[],
  rides: readonly Ticket[],
  limits: readonly number[],
  values: readonly number[],
): Optimum {
  const wanted = indexesWhere(limits, (limit, ride) => limit > 0 && values[ride]! > 0);
  const arcs = emptyTrain(seats, seats.length + wanted.length);
  wanted.forEach((ride, position) => {
    const arc = seats.length + position;
    arcs.tails[arc] = rides[ride]!.from;
    arcs.heads[arc] = rides[ride]!.to;
    arcs.limits[arc] = limits[ride]!;
    arcs.values[arc] = values[ride]!;
    arcs.directions[arc] = 1;
  });

  const tree = new BasisTree(seats.length + 1, arcs);
  improve(tree, arcs, TOLERANCE * largest(values));

  const allocation = zeros(rides.length);
  wanted.forEach((ride, position) => {
    allocation[ride] = Math.max(0, Math.min(limits[ride]!, arcs.flows[seats.length + position]!));
  });
  const { potentials } = tree;
  return {
    allocation,
    prices: seats.map((_, stop) => Math.max(0, potentials[stop + 1]! - potentials[stop]!)),
  };
}

/** Arc k carries the empty seats of segment k. */
function emptyTrain(seats: readonly number[], arcCount: number): Arcs {
  const arcs: Arcs = {
    tails: new Int32Array(arcCount),
    heads: new Int32Array(arcCount),
    limits: new Float64Array(arcCount),
    values: new Float64Array(arcCount),
    flows: new Float64Array(arcCount),
    directions: new Int8Array(arcCount),
  };
  seats.forEach((count, segment) => {
    arcs.tails[segment] = segment;
    arcs.heads[segment] = segment + 1;
    arcs.limits[segment] = Infinity;
    arcs.flows[segment] = count;
  });
  return arcs;
}

/** Goes round the arcs a block at a time, and pivots on the best of each block, until a whole round finds none. */
function improve(tree: BasisTree, { tails, heads, values, directions }: Arcs, tolerance: number): void {
  const { potentials } = tree;
  const arcCount = tails.length;
  const blockSize = Math.ceil(Math.sqrt(arcCount));
  for (let start = 0, fruitless = 0; fruitless < arcCount;) {
    const end = Math.min(arcCount, start + blockSize);
    let best = -1;
    let bestGain = tolerance;
    for (let arc = start; arc < end; arc++) {
      const gain = directions[arc]! * (values[arc]! + potentials[tails[arc]!]! - potentials[heads[arc]!]!);
      if (gain <= bestGain) continue;
      best = arc;
      bestGain = gain;
    }
    if (best >= 0) tree.pivot(best);
    fruitless = best >= 0 ? 0 : fruitless + end - start;
    start = end % arcCount;
  }
}
