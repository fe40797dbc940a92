import { zeros } from "@/lib/collections";

/**
 * Minimum-cost flow by successive shortest paths, with Dijkstra's search on reduced costs. Costs, capacities
 * and surpluses are whole numbers, and costs are not negative. Ties go to the lower node and the earlier arc,
 * so equal inputs give equal flows.
 */
export class FlowNetwork {
  /** Arc 2k is as added; arc 2k + 1 undoes it. */
  private readonly heads: number[] = [];
  private readonly room: number[] = [];
  private readonly costs: number[] = [];
  private readonly arcsFrom: number[][];
  private readonly potentials: number[];

  constructor(private readonly nodeCount: number) {
    this.arcsFrom = Array.from({ length: nodeCount }, () => []);
    this.potentials = zeros(nodeCount);
  }

  addArc(from: number, to: number, capacity: number, cost: number): number {
    const arc = this.heads.length;
    this.heads.push(to, from);
    this.room.push(capacity, 0);
    this.costs.push(cost, -cost);
    this.arcsFrom[from]!.push(arc);
    this.arcsFrom[to]!.push(arc + 1);
    return arc;
  }

  flowOn(arc: number): number {
    return this.room[arc + 1]!;
  }

  /** Moves every node's surplus to the nodes with a deficit (a negative surplus), at the least cost. */
  balance(surpluses: readonly number[]): void {
    const left = [...surpluses];
    for (let source = 0; source < this.nodeCount; source++) {
      while (left[source]! > 0) {
        const { path, sink } = this.cheapestPath(source, left);
        const amount = Math.min(left[source]!, -left[sink]!, ...path.map((arc) => this.room[arc]!));
        for (const arc of path) {
          this.room[arc]! -= amount;
          this.room[arc ^ 1]! += amount;
        }
        left[source]! -= amount;
        left[sink]! += amount;
      }
    }
  }

  private cheapestPath(source: number, surpluses: number[]): { path: number[]; sink: number } {
    const { nodeCount, heads, room, costs, potentials } = this;
    const distances = new Float64Array(nodeCount).fill(Infinity);
    const settled = new Uint8Array(nodeCount);
    const arrivedBy = new Int32Array(nodeCount);
    distances[source] = 0;

    let node = source;
    while (surpluses[node]! >= 0) {
      settled[node] = 1;
      for (const arc of this.arcsFrom[node]!) {
        if (room[arc] === 0) continue;
        const head = heads[arc]!;
        const distance = distances[node]! + costs[arc]! + potentials[node]! - potentials[head]!;
        if (distance < distances[head]!) {
          distances[head] = distance;
          arrivedBy[head] = arc;
        }
      }
      node = nearestUnsettled(distances, settled);
    }

    // Keeps every reduced cost non-negative for the next search.
    for (let other = 0; other < nodeCount; other++) {
      if (settled[other]) potentials[other]! += distances[other]! - distances[node]!;
    }
    const path: number[] = [];
    for (let step = node; step !== source; step = heads[arrivedBy[step]! ^ 1]!) path.push(arrivedBy[step]!);
    return { path, sink: node };
  }
}

// A scan beats a heap here: nodes are stops, and nearly every pair of them has an arc.
function nearestUnsettled(distances: Float64Array, settled: Uint8Array): number {
  let nearest = -1;
  let shortest = Infinity;
  for (let node = 0; node < distances.length; node++) {
    if (!settled[node] && distances[node]! < shortest) [nearest, shortest] = [node, distances[node]!];
  }
  if (nearest < 0) throw new Error("The flow network has a surplus that cannot reach any deficit");
  return nearest;
}
