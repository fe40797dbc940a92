import { groupBy } from "@/lib/collections";
import { DAY_MINUTES } from "@/lib/rail/network/stop-times";
import { segmentLoads } from "@/lib/rail/network/tickets";
import { loadsOf, pairTableOf, placeOf, type RailwayStop } from "@/lib/rail/railway/carried-departure";
import { busiestStretch, callsOnStretch, pointsBetween, type PointOf } from "@/lib/rail/railway/stretch";
import { stretchSchema } from "@/lib/schemas/railway";
import { stretchResult, type StretchLine } from "@/lib/schemas/results/railway";
import type { Snapshot } from "../db/database";
import { findStation } from "../network/stations";
import { query } from "../operation/operation";
import { loadDay, loadRailway, type RailwayDeparture } from "./load-railway";

type End = Pick<RailwayStop, "station" | "name" | "city">;

async function loadEnd(store: Snapshot, id: string | undefined): Promise<End | undefined> {
  const found = id && (await findStation(store, id));
  return found ? { station: found.id, name: found.name, city: found.city } : undefined;
}

export const getStretch = query({
  summary:
    "Get a date's trains between two stations, in one direction, with their times and how full each segment is",
  heavy: "computation",
  input: stretchSchema,
  result: stretchResult,
  async run({ date: given, ...ends }, tx) {
    const date = given ?? tx.clock.today;
    const departures = (await loadDay(tx, await loadRailway(tx), date)).filter(
      ({ isCancelled }) => !isCancelled,
    );
    const chosen = [await loadEnd(tx, ends.start), await loadEnd(tx, ends.end)];
    const [start, end] =
      (chosen.includes(undefined) &&
        busiestStretch(departures, { start: chosen[0]?.station, end: chosen[1]?.station })) ||
      chosen;
    const named = (stop: End | undefined): { id: string; name: string } | null =>
      stop ? { id: stop.station, name: stop.name } : null;
    const answer = { date, start: named(start), end: named(end) };
    if (!start || !end || start.station === end.station) return { ...answer, stations: [], lines: [] };

    // A city is one point, unless the stretch lies within it.
    const byCity = placeOf(start) !== placeOf(end);
    const pointOf = (stop: End): string => (byCity ? placeOf(stop) : stop.station);
    const trains = [...groupBy(departures, ({ trainId }) => trainId).values()];
    const points = pointsBetween(
      trains.map(([first]) => first!),
      pointOf(start),
      pointOf(end),
      pointOf,
    );
    const places = new Map(points.map(({ stop }, place) => [pointOf(stop), place]));
    return {
      ...answer,
      stations: points.map(({ stop, position }) => ({
        id: stop.station,
        name: (byCity && stop.city) || stop.name,
        position,
      })),
      lines: trains
        .flatMap((classes) => lineOf(classes, places, pointOf) ?? [])
        .sort((a, b) => (a.departures?.[0] ?? 0) - (b.departures?.[0] ?? 0)),
    };
  },
});

function lineOf(
  classes: readonly RailwayDeparture[],
  places: Map<string, number>,
  pointOf: PointOf,
): StretchLine | undefined {
  const { trainId, train, stops, timetable } = classes[0]!;
  const calls = callsOnStretch(stops, places, pointOf);
  if (calls.length < 2) return undefined;
  const bySegment = classes.map((departure) => {
    const refusals = segmentLoads(stops.length - 1, pairTableOf(stops).pairs, departure.refused);
    return loadsOf(departure).map((load, segment) => {
      const seats = departure.seats[segment]!;
      // Whole passengers from likely sales can come to one or two over the seats.
      return {
        class: departure.className,
        carried: Math.min(load, seats),
        seats,
        refused: refusals[segment]!,
      };
    });
  });
  const shareOf = ({ carried, seats, refused }: StretchLine["segments"][number]): number =>
    seats > 0 ? carried / seats : Math.sign(refused);
  // A night train is drawn at the time of day at which it is on the stretch.
  const midnight = Math.floor((timetable?.departures[calls[0]!.stop] ?? 0) / DAY_MINUTES) * DAY_MINUTES;
  const clocks = (all: number[] | undefined): number[] | null =>
    all ? calls.map(({ stop }) => all[stop]! - midnight) : null;
  return {
    trainId,
    train,
    days: midnight / DAY_MINUTES,
    stations: calls.map(({ place }) => place),
    arrivals: clocks(timetable?.arrivals),
    departures: clocks(timetable?.departures),
    segments: calls
      .slice(1)
      .map(
        ({ stop }, before) =>
          bySegment
            .flatMap((own) => own.slice(calls[before]!.stop, stop))
            .sort((a, b) => shareOf(b) - shareOf(a) || b.refused - a.refused)[0]!,
      ),
  };
}
