import { largest } from "@/lib/collections";
import type { Ticket } from "../network/line";
import { BasisTree, newArcs } from "./basis-tree";
import { improve } from "./line-flow";

/** Up to `limit` riders between two stops, each worth `value`. */
export interface Ride extends Ticket {
  limit: number;
  value: number;
}

/** A floor is met in this many steps, and each is worth less than the one before, so a miss is shared among stations. */
const STEPS = 8;

/**
 * Amounts of rides that bring as many passengers as possible towards each boarding stop's floor, and are otherwise of
 * the greatest value. `floors` and `boarded` are by stop, and the second counts towards the first.
 *
 * This is still a flow. Each stop's riders pass through a platform of their own, and the arcs that lead to it pay a
 * bonus, for the riders up to the floor, that no rearrangement of the others could outweigh.
 */
export function floorFlow(
  seats: readonly number[],
  rides: readonly Ride[],
  floors: readonly number[],
  boarded: readonly number[],
): Float64Array {
  const stopCount = seats.length + 1;
  const platformOf = (stop: number): number => stopCount + stop;
  const bonus = 2 * STEPS * stopCount * (largest(rides.map(({ value }) => value)) || 1);
  const list: [tail: number, head: number, limit: number, value: number][] = [];
  // The first arcs are the starting tree: empty seats along the line, and a way back from each platform that never pays.
  seats.forEach((_, stop) => list.push([stop, stop + 1, Infinity, 0]));
  seats.forEach((_, stop) => list.push([platformOf(stop), stop, Infinity, -4 * bonus]));
  const treeSize = list.length;
  seats.forEach((_, stop) => {
    list.push([stop, platformOf(stop), Infinity, 0]);
    const reached = (step: number): number =>
      Math.max(boarded[stop]!, Math.round((floors[stop]! * step) / STEPS));
    for (let step = 0; step < STEPS; step++)
      if (reached(step + 1) > reached(step))
        list.push([
          stop,
          platformOf(stop),
          reached(step + 1) - reached(step),
          bonus * (1.5 - step / (2 * STEPS)),
        ]);
  });
  const firstRide = list.length;
  for (const { from, to, limit, value } of rides) list.push([platformOf(from), to, limit, value]);

  const arcs = newArcs(list.length, treeSize);
  list.forEach(([tail, head, limit, value], arc) => {
    arcs.tails[arc] = tail;
    arcs.heads[arc] = head;
    arcs.limits[arc] = limit;
    arcs.values[arc] = value;
  });
  arcs.flows.set(seats);
  improve(new BasisTree(stopCount + seats.length, arcs, stopCount), arcs, 1e-12 * bonus);
  return arcs.flows.subarray(firstRide);
}
