import { InputError } from "@/lib/errors";
import { nameKey } from "@/lib/rail/network/name-key";
import { waitBetween } from "@/lib/rail/network/stop-times";
import { counted, quoted } from "@/lib/text";
import { LIMITS } from "../limits";
import type { ImportOptions, NameSource } from "../read-options";
import { memoize } from "../records/memoize";
import { tidyName } from "../table/cell-text";
import { JourneyClock, parseClock } from "../values/clock";
import { readAgencies, type Agency } from "./agencies";
import { numberIn, type Feed } from "./feed";
import type { Platform } from "./places";
import { minutesAhead } from "./time-zones";
import { trainNumberIn, type TrainNumbers } from "./train-numbers";

export interface FeedRoute {
  id: string;
  name: string;
  shortName: string;
  agency: Agency;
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
  /** When it leaves, by the station's clock, from the start of the service day. */
  minutes: number | null;
  /** The minutes from its arrival until then. */
  wait: number;
}

export interface Trip {
  id: string;
  name: string;
  /** Whether it has a trip_short_name. */
  isNumbered: boolean;
  numbers: TrainNumbers;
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

/** A trip keeps its own name where the place asked for has no number. */
export function tripName(
  { name, numbers }: Pick<Trip, "name" | "numbers">,
  from: NameSource = "trip",
): string {
  return from === "trip" ? name : (numbers[from] ?? name);
}

/** All routes and trips. With no choice made, those that are not buses are chosen. */
export async function readTrips(
  feed: Feed,
  choice: Pick<ImportOptions, "routes" | "trips" | "nameFrom">,
): Promise<{ routes: FeedRoute[]; trips: Map<string, Trip> }> {
  const agencyOf = await readAgencies(feed);
  const routes = new Map<string, FeedRoute>();
  const routeNumbers = new Map<string, string | undefined>();
  await feed.read("routes.txt", ["route_id"], (row) => {
    const [id, shortName, isBus] = [
      row("route_id"),
      row("route_short_name"),
      isBusType(Number(row("route_type"))),
    ];
    routeNumbers.set(id, trainNumberIn(shortName) ?? trainNumberIn(row("route_long_name")));
    routes.set(id, {
      id,
      name: tidyName(row("route_long_name") || shortName || id),
      shortName,
      agency: agencyOf(row("agency_id")),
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
    const numbers = {
      route: routeNumbers.get(row("route_id")),
      headsign: trainNumberIn(row("trip_headsign")),
    };
    const fault = trips.has(id)
      ? `its id is also on line ${trips.get(id)!.line}`
      : route
        ? undefined
        : `its route ${quoted(row("route_id"))} is not in routes.txt`;
    if (route) route.tripCount += 1;
    trips.set(trips.has(id) ? `${id}\n${line}` : id, {
      id,
      name: tripName({ name, numbers }, choice.nameFrom),
      isNumbered: row("trip_short_name") !== "",
      numbers,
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

/** Gives the chosen trips their calls, in running order. */
export async function readCalls(
  feed: Feed,
  trips: Map<string, Trip>,
  platforms: Map<string, Platform>,
  onProgress?: (share: number) => void,
): Promise<void> {
  const minutesIn = memoize(parseClock);
  let firstBadTime: string | undefined;
  const strays = { count: 0, first: "" };
  await feed.read(
    "stop_times.txt",
    ["trip_id", "stop_id", "stop_sequence"],
    (row, line) => {
      const trip = trips.get(row("trip_id"));
      if (!trip && strays.count++ === 0) strays.first = `${quoted(row("trip_id"))} on line ${line}`;
      const [platform, agency] = [platforms.get(row("stop_id")), trip?.route?.agency];
      if (agency) platform?.station.agencies.add(agency.id);
      if (!trip?.isChosen) return;
      const sequence = numberIn(row, "stop_sequence");
      const time = row("departure_time") || row("arrival_time");
      const minutes = minutesIn(time);
      if (time !== "" && minutes === undefined) firstBadTime ??= `${quoted(time)} on line ${line}`;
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
          wait: waitBetween(minutesIn(row("arrival_time")), minutes),
          minutes:
            minutes === undefined
              ? null
              : minutes + minutesAhead(platform.station.timeZone, agency?.timeZone ?? ""),
        });
    },
    onProgress,
  );
  if (firstBadTime)
    feed.notes.add(`stop_times.txt: times that cannot be read are taken as blank, first ${firstBadTime}.`);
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
    runPastMidnight(trip.calls);
  }
}

/** GTFS writes 26:00 for two o'clock on the next day, but some feeds start again from 00:00. */
function runPastMidnight(calls: Call[]): void {
  const clock = new JourneyClock();
  for (const call of calls) if (call.minutes !== null) call.minutes = clock.next(call.minutes);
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
        minutes: call.minutes ?? last.minutes,
      });
  }
  return merged;
}
