import { entryOf, zeros } from "@/lib/collections";
import { carriedOf, pairTableOf, type CarriedDeparture, type RailwayStop } from "./carried-departure";

type Line = Pick<CarriedDeparture, "stops" | "timetable">;
/** What makes two stops the same point of a stretch. */
export type PointOf = (stop: RailwayStop) => string;

/**
 * The two stations between which most people are on board, over the trains that call at both. An end that is given is kept. Undefined
 * if no train sells such a ride.
 */
export function busiestStretch(
  departures: readonly CarriedDeparture[],
  given: { start?: string; end?: string } = {},
): [RailwayStop, RailwayStop] | undefined {
  const people = new Map<string, Map<string, number>>();
  let best: { ends: [RailwayStop, RailwayStop]; aboard: number; segments: number } | undefined;
  for (const departure of departures) {
    const { stops } = departure;
    const { pairs } = pairTableOf(stops);
    const [boarded, alighted] = [zeros(stops.length), zeros(stops.length)];
    carriedOf(departure).forEach((count, pair) => {
      boarded[pairs[pair]!.from]! += count;
      alighted[pairs[pair]!.to]! += count;
    });
    for (let stop = 1; stop < stops.length; stop++) {
      boarded[stop]! += boarded[stop - 1]!;
      alighted[stop]! += alighted[stop - 1]!;
    }
    for (const { from, to } of pairs) {
      const [start, end] = [stops[from]!, stops[to]!];
      if ((given.start ?? start.station) !== start.station || (given.end ?? end.station) !== end.station)
        continue;
      const byEnd = entryOf(people, start.station, () => new Map<string, number>());
      const aboard = (byEnd.get(end.station) ?? 0) + boarded[to - 1]! - alighted[from]!;
      byEnd.set(end.station, aboard);
      if (!best || aboard > best.aboard || (aboard === best.aboard && to - from > best.segments))
        best = { ends: [start, end], aboard, segments: to - from };
    }
  }
  return best?.ends;
}

export interface StretchPoint {
  stop: RailwayStop;
  /** From 0 at the start to 1 at the end. */
  position: number;
}

/**
 * Every station at which some train calls between two others, in running order. Each lies at its share of the running time, or
 * without times, of the stops.
 */
export function pointsBetween(
  lines: readonly Line[],
  start: string,
  end: string,
  pointOf: PointOf,
): StretchPoint[] {
  const runs = lines
    .flatMap(({ stops, timetable }) => {
      const points = stops.map(pointOf);
      const last = points.indexOf(end, points.indexOf(start) + 1);
      const first = last < 1 ? -1 : points.lastIndexOf(start, last - 1);
      if (first < 0) return [];
      const times = timetable && [...timetable.departures.slice(first, last), timetable.arrivals[last]!];
      const isTimed = times !== undefined && times.at(-1)! > times[0]!;
      const marks = isTimed ? times : [...points.slice(first, last + 1).keys()];
      const shares = marks.map((mark) => (mark - marks[0]!) / (marks.at(-1)! - marks[0]!));
      return { stops: stops.slice(first, last + 1), shares, isTimed };
    })
    .sort((a, b) => Number(b.isTimed) - Number(a.isTimed) || b.stops.length - a.stops.length);

  // The train with most stops lays out the line. Each other's further stations are fitted in between those that it shares.
  const placed = new Map<string, StretchPoint>();
  for (const { stops, shares } of runs) {
    const known = stops.map(
      (stop, place) =>
        placed.get(pointOf(stop))?.position ?? (place === 0 ? 0 : place === stops.length - 1 ? 1 : undefined),
    );
    stops.forEach((stop, place) => {
      const before = known.findLastIndex((position, other) => other <= place && position !== undefined);
      const after = known.findIndex((position, other) => other >= place && position !== undefined);
      const span = shares[after]! - shares[before]!;
      const part = span > 0 ? Math.max(0, Math.min(1, (shares[place]! - shares[before]!) / span)) : 0.5;
      entryOf(placed, pointOf(stop), () => ({
        stop,
        position: known[before]! + part * (known[after]! - known[before]!),
      }));
    });
  }
  const rank = ({ stop }: StretchPoint): number =>
    Number(pointOf(stop) === end) - Number(pointOf(stop) === start);
  return [...placed.values()].sort((a, b) => rank(a) - rank(b) || a.position - b.position);
}

/** A train's longest run of calls at a stretch's points in their order, as its stop positions with the places of their points. */
export function callsOnStretch(
  stops: readonly RailwayStop[],
  places: ReadonlyMap<string, number>,
  pointOf: PointOf,
): { stop: number; place: number }[] {
  const runs: { stop: number; place: number }[][] = [];
  stops.forEach((own, stop) => {
    const place = places.get(pointOf(own));
    if (place === undefined) return;
    // Of two calls in one city, a run starts from the later and goes on from the earlier.
    const before = runs
      .filter((run) => run.at(-1)!.place < place)
      .sort((a, b) => a.length - b.length)
      .at(-1);
    runs.push([...(before ?? []), { stop, place }]);
  });
  return runs.sort((a, b) => b.length - a.length)[0] ?? [];
}
