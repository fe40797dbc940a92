import { newFloats } from "@/lib/typed-arrays";
import { BasisTree, newArcs, type Arcs } from "./basis-tree";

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
 * Finds the riders of the greatest total value that fit the seats. Whole seats and limits give whole amounts, and equal
 * inputs give equal results.
 *
 * Seats flow from stop to stop, either under a rider or empty along one segment, which makes this a minimum-cost
 * flow. The network simplex method brings in any ride that is worth more than the bid prices of its segments,
 * and drops any that is worth less.
 */
export class LineNetwork {
  /** Two for each segment, then one for each ride. */
  private readonly arcs: Arcs;
  /** By stop: the riders that the first guess adds. */
  private readonly joining: Float64Array;
  private nextArc: number;

  constructor(
    private readonly seats: readonly number[],
    rideCount: number,
  ) {
    this.nextArc = 2 * seats.length;
    this.arcs = newArcs(this.nextArc + rideCount, seats.length);
    this.joining = newFloats(seats.length + 1);
  }

  /**
   * Up to `limit` riders between two stops, each worth `value`. Both are above zero. `startsFull` is a guess that the
   * optimum takes them all. It saves time if right, and does no harm if wrong.
   */
  addRide(from: number, to: number, limit: number, value: number, startsFull: boolean): void {
    const { arcs, joining } = this;
    const arc = this.nextArc++;
    arcs.tails[arc] = from;
    arcs.heads[arc] = to;
    arcs.limits[arc] = limit;
    arcs.values[arc] = value;
    if (!startsFull) return;
    arcs.flows[arc] = limit;
    arcs.directions[arc] = -1;
    joining[from]! += limit;
    joining[to]! -= limit;
  }

  /** Once all rides are added. */
  solve(): LineFlow {
    const { arcs, seats } = this;
    const { values } = arcs;
    let topValue = 0;
    for (let arc = 0; arc < values.length; arc++) if (values[arc]! > topValue) topValue = values[arc]!;
    this.addSegments(2 * topValue);
    const tree = new BasisTree(seats.length + 1, arcs);
    improve(tree, arcs, TOLERANCE * topValue);
    return { amounts: arcs.flows.subarray(2 * seats.length), potentials: tree.potentials, topValue };
  }

  /**
   * One of a segment's arcs carries empty seats. The other lends seats to a first guess that overfills the segment,
   * at a penalty that no ride is worth. The one in use comes first.
   */
  private addSegments(penalty: number): void {
    const { seats, joining } = this;
    const { tails, heads, values, flows } = this.arcs;
    let load = 0;
    for (let segment = 0; segment < seats.length; segment++) {
      const capacity = seats[segment]!;
      load += joining[segment]!;
      const empty = load > capacity ? seats.length + segment : segment;
      const lent = load > capacity ? segment : seats.length + segment;
      tails[empty] = heads[lent] = segment;
      heads[empty] = tails[lent] = segment + 1;
      values[lent] = -penalty;
      flows[segment] = Math.abs(capacity - load);
    }
  }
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
