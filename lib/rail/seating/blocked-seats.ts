import { usesSegment } from "../network/tickets";
import type { CoachGroup } from "./coach-groups";
import type { Ride } from "./seat-chart";

/**
 * By group, the rides that keep seats off sale. Limits count blocked seats and do not name them, so each stays the
 * same seat for as long as a coach allows, in the group that runs the least beyond it.
 */
export function blockedRides(groups: readonly CoachGroup[], bySegment: readonly number[]): Ride[][] {
  const left = [...bySegment, 0];
  const free = groups.map((group) =>
    left.map((_, segment) => (usesSegment(group, segment) ? group.coachAt.length : 0)),
  );
  const rides = groups.map((): Ride[] => []);
  for (let from = left.findIndex(Boolean); from >= 0; from = left.findIndex(Boolean)) {
    const reaches = free.map((seats) => Math.min(left.indexOf(0, from), seats.indexOf(0, from)));
    const to = Math.max(...reaches);
    const group = reaches.indexOf(to);
    const count = Math.min(...left.slice(from, to), ...free[group]!.slice(from, to));
    rides[group]!.push({ from, to, count });
    for (let segment = from; segment < to; segment++) {
      left[segment]! -= count;
      free[group]![segment]! -= count;
    }
  }
  return rides;
}
