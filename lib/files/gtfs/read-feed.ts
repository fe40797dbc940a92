import { entryOf, groupBy, unique } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import type { Calendar } from "@/lib/rail/network/calendar";
import type { Fare } from "@/lib/rail/network/fares";
import type { Stop } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import { stopFaults } from "@/lib/rail/network/stop-faults";
import { sameSeats, type TrainSpec } from "@/lib/rail/network/train";
import { counted, listed, quoted } from "@/lib/text";
import { prefixed } from "../matching/prefixed";
import type { Station, StationBook } from "../matching/station-book";
import type { ImportOptions } from "../read-options";
import type { Ledger } from "../records/ledger";
import type { SourceFile } from "../table/source-file";
import { distancesKm, distanceUnit } from "./distances";
import { readFeedFares } from "./fares";
import { Feed } from "./feed";
import { readPlatforms, type FeedStation } from "./places";
import { mergeServices, readServices } from "./services";
import { readCalls, readTrips, type FeedRoute, type Trip } from "./trips";

export interface FeedTrain extends TrainSpec {
  routeId: string;
  tripIds: string[];
  zones: string[];
}

export interface Timetable {
  routes: FeedRoute[];
  trains: FeedTrain[];
  fares: Fare[];
}

interface SoundTrip extends Trip {
  stops: Stop[];
  pattern: string;
}

/** The chosen trains of a GTFS feed. New stations go into the book, and every trip into the ledger as a row. */
export async function readFeed(
  source: SourceFile,
  book: StationBook,
  ledger: Ledger,
  options: ImportOptions,
  onProgress?: (share: number) => void,
): Promise<Timetable> {
  const feed = await Feed.open(source, options.encoding);
  try {
    const { routes, trips } = await readTrips(feed, options);
    await readCalls(feed, trips, await readPlatforms(feed), onProgress);
    const services = await readServices(feed);
    const sound = soundTrips([...trips.values()], services, book, ledger);
    const trains = trainsOf(sound, services, options.seats).map((train) => ({
      ...train,
      name: prefixed(train.name, options.prefix),
    }));

    const buses =
      options.routes || options.trips ? [] : routes.filter(({ isBus, tripCount }) => isBus && tripCount > 0);
    if (buses.length > 0)
      ledger.notes.add(
        `${counted(buses.length, "bus route")} left out, such as ${listed(buses.slice(0, 3).map(({ name }) => quoted(name)))}. Choose a route (--route) to take it.`,
      );
    if (services.size === 0)
      ledger.notes.add("The feed has no calendar, so its trains are taken to run every day.");
    await feed.read("frequencies.txt", [], (row) => {
      if (trips.get(row("trip_id"))?.isChosen)
        ledger.notes.add("A trip that frequencies.txt repeats through the day is taken as one train.");
    });
    if (feed.has("fare_leg_rules.txt") && !feed.has("fare_attributes.txt"))
      ledger.notes.add(
        "The feed gives its fares only as GTFS-Fares v2, which is not read. Load a fares table.",
      );
    const fares = await readFeedFares(feed, trains);
    for (const note of feed.notes) ledger.notes.add(note);
    return { routes, trains, fares };
  } finally {
    feed.close();
  }
}

function soundTrips(
  trips: Trip[],
  services: Map<string, Calendar>,
  book: StationBook,
  ledger: Ledger,
): SoundTrip[] {
  const unit = distanceUnit(trips.map(({ calls }) => calls));
  if (unit && unit !== "kilometres")
    ledger.notes.add(`Going by the positions of the stops, the feed's distances are in ${unit}.`);
  if (!unit && trips.some(({ calls }) => calls.at(-1)?.travelled))
    ledger.notes.add(
      "The feed's distances fit the positions of its stops in no usual unit, so they are left out.",
    );

  const patterns = new Map<string, { stops: Stop[]; fault?: string }>();
  const stations = new Map<FeedStation, Station>();
  const faults: string[] = [];
  const sound = trips.flatMap((trip) => {
    const { calls, id, line, serviceId } = trip;
    if (!trip.isChosen) {
      ledger.setAside("not-chosen", line, [id]);
      return [];
    }
    const km = distancesKm(calls, unit);
    const listing = calls.map(({ platform: { station }, boarding, alighting }, position) => ({
      station: station.code,
      name: station.name,
      km: km[position] as number | null,
      boarding,
      alighting,
    }));
    const pattern = listing
      .map((stop) => [stop.station, stop.km, stop.boarding, stop.alighting].join())
      .join("\n");
    const known = entryOf(patterns, pattern, () => ({ stops: [], fault: stopFaults(listing)[0]?.cause }));
    const fault =
      trip.fault ??
      known.fault ??
      (services.size > 0 && !services.has(serviceId)
        ? `its service ${quoted(serviceId)} is in neither calendar file`
        : undefined);
    if (fault) {
      faults.push(`trip ${quoted(id)}: ${fault}`);
      ledger.setAside("broken-trip", line, [id], 0, faults.at(-1));
      return [];
    }
    if (known.stops.length === 0) {
      known.stops = calls.map(({ platform }, position) => {
        const {
          id: station,
          name,
          code,
        } = entryOf(stations, platform.station, () => enter(platform.station, book));
        return { ...listing[position]!, station, name, code };
      });
    }
    ledger.rowsUsed += 1;
    return [{ ...trip, stops: known.stops, pattern }];
  });
  if (sound.length === 0)
    throw new InputError(
      faults.length > 0
        ? `no chosen trip can be used: ${faults.slice(0, 3).join("; ")}`
        : "no trip is chosen. Choose a route (--route) or a trip (--trip)",
    );

  // Codes come first, so that a platform's id never hides another station's code.
  for (const [{ aliases }, station] of stations)
    for (const alias of aliases) if (book.find(alias).length === 0) book.addAlias(station, alias);
  for (const alike of groupBy(faults, (fault) => fault.replace(/"[^"]*"|\d+/g, "")).values()) {
    ledger.notes.add(
      `Skipped ${alike[0]}${alike.length > 1 ? `, and ${alike.length - 1} more like it` : ""}.`,
    );
  }
  return sound;
}

/** Feeds number their stops freely, so a code that already belongs to another station is not taken. */
function enter({ name, code }: FeedStation, book: StationBook): Station {
  const station = book.findOrAdd(name, code);
  if (typeof station !== "string") return station;
  const ownCode = `${code} ${name}`;
  return book.withCode(ownCode) ?? book.add(name, ownCode);
}

/** Trips of one name and pattern are one train, on all their days. Other patterns of that name get a number. */
function trainsOf(
  trips: SoundTrip[],
  services: Map<string, Calendar>,
  seats: number | undefined,
): FeedTrain[] {
  const calendars = new Map<string, Calendar>();
  const byName = groupBy(trips, ({ name }) => nameKey(name));
  return [...byName.values()].flatMap((namesakes) => {
    let number = 1;
    return [...groupBy(namesakes, ({ pattern }) => pattern).values()].map((alike, index): FeedTrain => {
      const { name, stops, calls, route } = alike[0]!;
      while (index > 0 && byName.has(nameKey(`${name} (${++number})`)));
      const serviceIds = unique(alike.map(({ serviceId }) => serviceId)).sort();
      return {
        name: index === 0 ? name : `${name} (${number})`,
        stops,
        classes: [{ name: "", seats: sameSeats(stops, seats) }],
        calendar:
          services.size === 0
            ? undefined
            : entryOf(calendars, serviceIds.join("\n"), () =>
                mergeServices(serviceIds.map((id) => services.get(id)!)),
              ),
        routeId: route!.id,
        tripIds: alike.map(({ id }) => id),
        zones: calls.map(({ platform }) => platform.zone),
      };
    });
  });
}
