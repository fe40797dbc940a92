import { newFloats, newInts } from "@/lib/typed-arrays";

/** Arcs by index. Each carries from 0 to its limit, from its tail to its head, and earns its value on each unit. */
export interface Arcs {
  tails: Int32Array;
  heads: Int32Array;
  limits: Float64Array;
  values: Float64Array;
  flows: Float64Array;
  /** The way that a flow can change: 1 for an empty arc, -1 for a full one, and 0 for an arc in the tree. */
  directions: Int32Array;
}

/** Empty arcs with no limit and no value. The first `treeSize` are the tree. */
export function newArcs(count: number, treeSize: number): Arcs {
  return {
    tails: newInts(count),
    heads: newInts(count),
    limits: newFloats(count).fill(Infinity),
    values: newFloats(count),
    flows: newFloats(count),
    directions: newInts(count).fill(1, treeSize),
  };
}

/**
 * The spanning tree of the network simplex method. It starts as the path of arcs 0, 1, 2… through the nodes, with
 * the last node of that path as its root. Any further node hangs by the next arc, which leaves it.
 * Along each of its arcs, the potential rises by the arc's value.
 */
export class BasisTree {
  readonly potentials: Float64Array;
  private readonly parents: Int32Array;
  private readonly parentArcs: Int32Array;
  private readonly depths: Int32Array;
  private readonly firstChildren: Int32Array;
  private readonly nextSiblings: Int32Array;

  constructor(
    nodeCount: number,
    private readonly arcs: Arcs,
    pathLength = nodeCount,
  ) {
    this.potentials = newFloats(nodeCount);
    this.parents = newInts(nodeCount);
    this.parentArcs = newInts(nodeCount);
    this.depths = newInts(nodeCount);
    this.firstChildren = newInts(nodeCount).fill(-1);
    this.nextSiblings = newInts(nodeCount);
    for (let node = 0; node < pathLength - 1; node++) this.attach(node, node + 1, node);
    for (let node = pathLength; node < nodeCount; node++) this.attach(node, arcs.heads[node - 1]!, node - 1);
    for (let child = this.firstChildren[pathLength - 1]!; child >= 0; child = this.nextSiblings[child]!)
      this.refresh(child);
  }

  /**
   * Sends all that it can round the cycle that an arc closes, and swaps that arc for the one that blocks. Of arcs
   * that block together, the last from the cycle's top leaves, which rules out cycling (Cunningham's rule).
   */
  pivot(entering: number): void {
    const { parents, parentArcs } = this;
    const { tails, heads, limits, flows, directions } = this.arcs;
    const direction = directions[entering]!;
    const start = direction > 0 ? tails[entering]! : heads[entering]!;
    const end = direction > 0 ? heads[entering]! : tails[entering]!;
    const top = this.commonAncestor(start, end);

    // The flow runs down from the top to the start, across the entering arc, and up from the end.
    let amount = limits[entering]!;
    let blocked = -1;
    let blockedOnWayUp = false;
    for (let node = start; node !== top; node = parents[node]!) {
      const arc = parentArcs[node]!;
      const room = heads[arc] === node ? limits[arc]! - flows[arc]! : flows[arc]!;
      if (room >= amount) continue;
      amount = room;
      blocked = node;
    }
    for (let node = end; node !== top; node = parents[node]!) {
      const arc = parentArcs[node]!;
      const room = tails[arc] === node ? limits[arc]! - flows[arc]! : flows[arc]!;
      if (room > amount) continue;
      amount = room;
      blocked = node;
      blockedOnWayUp = true;
    }
    if (amount > 0) {
      flows[entering]! += direction * amount;
      this.sendUp(start, top, -amount);
      this.sendUp(end, top, amount);
    }

    if (blocked < 0) {
      directions[entering] = -direction;
      return;
    }
    const leaving = parentArcs[blocked]!;
    const isFull = (tails[leaving] === blocked) === blockedOnWayUp;
    flows[leaving] = isFull ? limits[leaving]! : 0;
    directions[leaving] = isFull ? -1 : 1;
    directions[entering] = 0;
    if (blockedOnWayUp) this.rehang(blocked, end, start, entering);
    else this.rehang(blocked, start, end, entering);
  }

  private commonAncestor(a: number, b: number): number {
    const { parents, depths } = this;
    while (a !== b) {
      if (depths[a]! > depths[b]!) a = parents[a]!;
      else b = parents[b]!;
    }
    return a;
  }

  private sendUp(from: number, to: number, amount: number): void {
    const { tails, flows } = this.arcs;
    for (let node = from; node !== to; node = this.parents[node]!) {
      const arc = this.parentArcs[node]!;
      flows[arc]! += tails[arc] === node ? amount : -amount;
    }
  }

  /** Cuts off the subtree at `cut`, and hangs it by another of its nodes from a new parent. */
  private rehang(cut: number, newTop: number, parent: number, arc: number): void {
    for (let node = newTop; ;) {
      const oldParent = this.parents[node]!;
      const oldArc = this.parentArcs[node]!;
      this.detach(node);
      this.attach(node, parent, arc);
      if (node === cut) break;
      parent = node;
      node = oldParent;
      arc = oldArc;
    }
    this.refresh(newTop);
  }

  private attach(node: number, parent: number, arc: number): void {
    this.parents[node] = parent;
    this.parentArcs[node] = arc;
    this.nextSiblings[node] = this.firstChildren[parent]!;
    this.firstChildren[parent] = node;
  }

  private detach(node: number): void {
    const { firstChildren, nextSiblings } = this;
    const parent = this.parents[node]!;
    let sibling = firstChildren[parent]!;
    if (sibling === node) {
      firstChildren[parent] = nextSiblings[node]!;
      return;
    }
    while (nextSiblings[sibling] !== node) sibling = nextSiblings[sibling]!;
    nextSiblings[sibling] = nextSiblings[node]!;
  }

  /** Works out depths and potentials from a node down. */
  private refresh(node: number): void {
    const parent = this.parents[node]!;
    const arc = this.parentArcs[node]!;
    const value = this.arcs.values[arc]!;
    this.depths[node] = this.depths[parent]! + 1;
    this.potentials[node] = this.potentials[parent]! + (this.arcs.heads[arc] === node ? value : -value);
    for (let child = this.firstChildren[node]!; child >= 0; child = this.nextSiblings[child]!)
      this.refresh(child);
  }
}
