import { InputError } from "@/lib/errors";
import { nameKey } from "@/lib/rail/network/name-key";
import { counted, quoted } from "@/lib/text";
import { LIMITS } from "../limits";
import type { ImportOptions } from "../read-options";
import { tidyName } from "../table/cell-text";
import { numberIn, type Feed } from "./feed";
import type { Platform } from "./places";

export interface FeedRoute {
  id: string;
  name: string;
  shortName: string;
  isBus: boolean;
  tripCount: number;
  isChosen: boolean;
}

export interface Call {
  sequence: number;
  platform: Platform;
  boarding: boolean;
  alighting: boolean;
  /** In the feed's own unit; NaN if not given. */
  travelled: number;
}

export interface Trip {
  id: string;
  name: string;
  line: number;
  route: FeedRoute | undefined;
  serviceId: string;
  isChosen: boolean;
  calls: Call[];
  fault?: string;
}

/** Buses and coaches, in the basic and the extended route types. Feeds mark rail as almost anything else. */
function isBusType(type: number): boolean {
  return [3, 11, 800].includes(type) || [2, 7].includes(Math.floor(type / 100));
}

/** All routes and trips. With no choice made, those that are not buses are chosen. */
export async function readTrips(
  feed: Feed,
  choice: Pick<ImportOptions, "routes" | "trips">,
): Promise<{ routes: FeedRoute[]; trips: Map<string, Trip> }> {
  const routes = new Map<string, FeedRoute>();
  await feed.read("routes.txt", ["route_id"], (row) => {
    const [id, shortName, isBus] = [
      row("route_id"),
      row("route_short_name"),
      isBusType(Number(row("route_type"))),
    ];
    routes.set(id, {
      id,
      name: tidyName(row("route_long_name") || shortName || id),
      shortName,
      isBus,
      tripCount: 0,
      isChosen: !isBus,
    });
  });
  if (choice.routes) {
    const chosen = pick([...routes.values()], choice.routes, "route", ({ name, shortName }) => [
      name,
      shortName,
    ]);
    for (const route of routes.values()) route.isChosen = chosen.has(route);
  }

  const trips = new Map<string, Trip>();
  await feed.read("trips.txt", ["route_id", "trip_id"], (row, line) => {
    const [id, route] = [row("trip_id"), routes.get(row("route_id"))];
    const name = tidyName(row("trip_short_name") || id).slice(0, LIMITS.nameCharacters - 10);
    const fault = trips.has(id)
      ? `its id is also on line ${trips.get(id)!.line}`
      : route
        ? undefined
        : `its route ${quoted(row("route_id"))} is not in routes.txt`;
    if (route) route.tripCount += 1;
    trips.set(trips.has(id) ? `${id}\n${line}` : id, {
      id,
      name,
      line,
      route,
      serviceId: row("service_id"),
      isChosen: route?.isChosen ?? true,
      calls: [],
      fault,
    });
  });
  if (choice.trips) {
    const chosen = pick([...trips.values()], choice.trips, "trip", ({ name }) => [name]);
    for (const trip of trips.values()) trip.isChosen = chosen.has(trip) && (!choice.routes || trip.isChosen);
  }
  return { routes: [...routes.values()], trips };
}

/** An id means that one alone; failing that, a name means all that have it. */
function pick<Item extends { id: string }>(
  items: Item[],
  wanted: string[],
  noun: string,
  namesOf: (item: Item) => string[],
): Set<Item> {
  const byId = new Map(items.toReversed().map((item) => [item.id, item]));
  return new Set(
    wanted.flatMap((text) => {
      const found = byId.has(text)
        ? [byId.get(text)!]
        : items.filter((item) => namesOf(item).some((name) => nameKey(name) === nameKey(text)));
      if (found.length === 0) throw new InputError(`the feed has no ${noun} ${quoted(text)}`);
      return found;
    }),
  );
}

/** Gives the chosen trips their calls, in running order. Times play no part in quotas, so they are not read. */
export async function readCalls(
  feed: Feed,
  trips: Map<string, Trip>,
  platforms: Map<string, Platform>,
  onProgress?: (share: number) => void,
): Promise<void> {
  const strays = { count: 0, first: "" };
  await feed.read(
    "stop_times.txt",
    ["trip_id", "stop_id", "stop_sequence"],
    (row, line) => {
      const trip = trips.get(row("trip_id"));
      if (!trip && strays.count++ === 0) strays.first = `${quoted(row("trip_id"))} on line ${line}`;
      if (!trip?.isChosen) return;
      const [platform, sequence] = [platforms.get(row("stop_id")), numberIn(row, "stop_sequence")];
      if (!platform)
        trip.fault ??= `stop_times.txt, line ${line}: stop ${quoted(row("stop_id"))} is not in stops.txt`;
      else if (!(sequence >= 0))
        trip.fault ??= `stop_times.txt, line ${line}: ${quoted(row("stop_sequence"))} is not a stop sequence`;
      // Types 2 and 3 are stops on request, which can be booked.
      else
        trip.calls.push({
          sequence,
          platform,
          boarding: numberIn(row, "pickup_type") !== 1,
          alighting: numberIn(row, "drop_off_type") !== 1,
          travelled: numberIn(row, "shape_dist_traveled"),
        });
    },
    onProgress,
  );
  if (strays.count > 0)
    feed.notes.add(
      `stop_times.txt: ${counted(strays.count, "row")} left out for a trip that is not in trips.txt, first ${strays.first}.`,
    );
  for (const trip of trips.values()) {
    trip.calls.sort((a, b) => a.sequence - b.sequence);
    const repeated = trip.calls.find(
      ({ sequence }, position) => sequence === trip.calls[position - 1]?.sequence,
    );
    if (repeated) trip.fault ??= `it has the stop sequence ${repeated.sequence} twice`;
    if (trip.calls.length === 0) trip.fault ??= "it has no stop times";
    trip.calls = withoutRepeatedCalls(trip.calls);
  }
}

/** Arriving at one platform and leaving from another is one call. */
function withoutRepeatedCalls(calls: Call[]): Call[] {
  const merged: Call[] = [];
  for (const call of calls) {
    const last = merged.at(-1);
    if (last?.platform.station !== call.platform.station) merged.push(call);
    else
      Object.assign(last, {
        boarding: last.boarding || call.boarding,
        alighting: last.alighting || call.alighting,
      });
  }
  return merged;
}
