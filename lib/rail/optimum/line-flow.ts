import { zeros } from "@/lib/collections";
import type { Ticket } from "../network/line";
import { BasisTree, type Arcs } from "./basis-tree";

/** Up to `limit` riders between two stops, each worth `value`. Both are above zero. */
export interface Ride extends Ticket {
  limit: number;
  value: number;
  /** A guess that the optimum takes them all. It saves time if right, and does no harm if wrong. */
  startsFull: boolean;
}

export interface LineFlow {
  /** By ride. */
  amounts: Float64Array;
  /** By stop: the bid prices of all the segments before it, less a constant. */
  potentials: Float64Array;
  /** The greatest value of any ride. */
  topValue: number;
}

/** A gain below this share of the greatest value is rounding error. */
const TOLERANCE = 1e-12;

/**
 * The riders of the greatest total value that fit the seats. Whole seats and limits give whole amounts, and equal
 * inputs give equal results.
 *
 * Seats flow from stop to stop, either under a rider or empty along one segment, which makes this a minimum-cost
 * flow. The network simplex method brings in any ride that is worth more than the bid prices of its segments,
 * and drops any that is worth less.
 */
export function lineFlow(seats: readonly number[], rides: readonly Ride[]): LineFlow {
  const topValue = rides.reduce((top, { value }) => Math.max(top, value), 0);
  const arcs = startingArcs(seats, rides, 2 * topValue);
  const tree = new BasisTree(seats.length + 1, arcs);
  improve(tree, arcs, TOLERANCE * topValue);
  return { amounts: arcs.flows.subarray(2 * seats.length), potentials: tree.potentials, topValue };
}

/**
 * Two arcs for each segment, then one for each ride. One of the two carries empty seats. The other lends seats
 * to a first guess that overfills the segment, at a penalty that no ride is worth. The one in use comes first.
 */
function startingArcs(seats: readonly number[], rides: readonly Ride[], penalty: number): Arcs {
  const count = 2 * seats.length + rides.length;
  const arcs: Arcs = {
    tails: new Int32Array(count),
    heads: new Int32Array(count),
    limits: new Float64Array(count).fill(Infinity),
    values: new Float64Array(count),
    flows: new Float64Array(count),
    directions: new Int8Array(count).fill(1, seats.length),
  };
  const { tails, heads, limits, values, flows, directions } = arcs;

  const joining = zeros(seats.length + 1);
  rides.forEach(({ from, to, limit, value, startsFull }, ride) => {
    const arc = 2 * seats.length + ride;
    tails[arc] = from;
    heads[arc] = to;
    limits[arc] = limit;
    values[arc] = value;
    if (!startsFull) return;
    flows[arc] = limit;
    directions[arc] = -1;
    joining[from]! += limit;
    joining[to]! -= limit;
  });

  let load = 0;
  seats.forEach((capacity, segment) => {
    load += joining[segment]!;
    const empty = load > capacity ? seats.length + segment : segment;
    const lent = load > capacity ? segment : seats.length + segment;
    tails[empty] = heads[lent] = segment;
    heads[empty] = tails[lent] = segment + 1;
    values[lent] = -penalty;
    flows[segment] = Math.abs(capacity - load);
  });
  return arcs;
}

/** Goes round the arcs a block at a time, and pivots on the best of each block, until a whole round finds none. */
export function improve(
  tree: BasisTree,
  { tails, heads, values, directions }: Arcs,
  tolerance: number,
): void {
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
