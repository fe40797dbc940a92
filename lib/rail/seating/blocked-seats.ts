import type { Ride } from "./seat-chart";

/** By group, and then by segment. */
export type FreeSeats = number[][];

/**
 * By group, the rides that keep seats off sale. `lacking` are those that the coaches have and the departure has not. They come off
 * part-route coaches first, since a through seat serves more trips. Limits count `blocked` seats and do not name them, so each stays the
 * same seat for as long as a coach allows, in the group that runs the least beyond it.
 */
export function blockedRides(
  given: FreeSeats,
  lacking: readonly number[],
  blocked: readonly number[],
): Ride[][] {
  const free = given.map((seats) => [...seats, 0]);
  const rides = free.map((): Ride[] => []);

  /** `choose` picks a group, given the stop up to which each could keep the next seat. */
  function takeOff(bySegment: readonly number[], choose: (reaches: number[], from: number) => number): void {
    const left = [...bySegment, 0];
    for (let from = left.findIndex(Boolean); from >= 0; from = left.findIndex(Boolean)) {
      const reaches = free.map((seats) => Math.min(left.indexOf(0, from), seats.indexOf(0, from)));
      const group = choose(reaches, from);
      const to = reaches[group]!;
      const count = Math.min(...left.slice(from, to), ...free[group]!.slice(from, to));
      rides[group]!.push({ from, to, count });
      for (let segment = from; segment < to; segment++) {
        left[segment]! -= count;
        free[group]![segment]! -= count;
      }
    }
  }

  takeOff(lacking, (reaches, from) => reaches.findIndex((to) => to > from));
  takeOff(blocked, (reaches) => reaches.indexOf(Math.max(...reaches)));
  return rides;
}
