import { largest } from "@/lib/collections";

/**
 * Seats for a changed stop list. A new segment takes the fewest seats of the old stretch that it covers, so a
 * change never offers seats that were not there. Beyond the old route, the nearest old segment's seats go on.
 */
export function carrySeats<Station>(
  oldStations: readonly Station[],
  oldSeats: readonly number[],
  newStations: readonly Station[],
): number[] {
  return stretchesCovered(oldStations, newStations).map(({ before, after }) => {
    if (before !== undefined && after !== undefined && before !== after) {
      return Math.min(...oldSeats.slice(Math.min(before, after), Math.max(before, after)));
    }
    const edge = before ?? after;
    return edge === undefined ? Math.min(...oldSeats) : oldSeats[Math.min(edge, oldSeats.length - 1)]!;
  });
}

/** Seats taken, for a changed stop list. A new segment has the heaviest load of the old stretch that it covers, and none beyond the old route. */
export function carryLoads<Station>(
  oldStations: readonly Station[],
  oldLoads: readonly number[],
  newStations: readonly Station[],
): number[] {
  return stretchesCovered(oldStations, newStations).map(({ before = 0, after = oldLoads.length }) =>
    largest(oldLoads.slice(Math.min(before, after), Math.max(before, after))),
  );
}

/** For each new segment, the old positions of the nearest stops on either side that both lists have. */
function stretchesCovered<Station>(
  oldStations: readonly Station[],
  newStations: readonly Station[],
): { before: number | undefined; after: number | undefined }[] {
  let searchFrom = 0;
  const oldPositions = newStations.map((station) => {
    const ahead = oldStations.indexOf(station, searchFrom);
    if (ahead >= 0) searchFrom = ahead + 1;
    return ahead >= 0 ? ahead : oldStations.lastIndexOf(station);
  });
  const isKnown = (position: number): boolean => position >= 0;
  // A merge leaves two calls in turn at one station. The train leaves from the second.
  const lastCall = (position: number | undefined): number | undefined =>
    position !== undefined && oldStations[position + 1] === oldStations[position]
      ? lastCall(position + 1)
      : position;
  return newStations.slice(1).map((_, segment) => ({
    before: lastCall(oldPositions.slice(0, segment + 1).findLast(isKnown)),
    after: oldPositions.slice(segment + 1).find(isKnown),
  }));
}
