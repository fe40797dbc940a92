import { entryOf, unique } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import type { Calendar } from "@/lib/rail/network/calendar";
import type { Fare } from "@/lib/rail/network/fares";
import type { Stop } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import { withoutRepeatedCalls } from "@/lib/rail/network/repeated-calls";
import { boardingDays, stopTimes, type StopTime } from "@/lib/rail/network/stop-times";
import { sameSeats, type TrainSpec } from "@/lib/rail/network/train";
import { counted, listed, listedFew, quoted } from "@/lib/text";
import { prefixed } from "../matching/prefixed";
import type { Station, StationBook } from "../matching/station-book";
import type { ImportOptions } from "../read-options";
import type { Ledger } from "../records/ledger";
import type { SourceFile } from "../table/source-file";
import type { Agency } from "./agencies";
import { enterStations } from "./enter-stations";
import { readFeedFares } from "./fares";
import { Feed } from "./feed";
import { readPlatforms, type FeedStation } from "./places";
import { runsOf, type Run } from "./runs";
import { firstDayOf, mergeServices, readServices } from "./services";
import { soundTrips, type SoundTrip } from "./sound-trips";
import { nameQuestion } from "./train-numbers";
import { readCalls, readTrips, type FeedRoute } from "./trips";

export interface FeedTrain extends TrainSpec {
  /** Its name without the "(2)" that parts it from others of that name. */
  number: string;
  /** False if the number is only a trip's id. */
  isNumbered: boolean;
  hasTwin: boolean;
  agency: Agency;
  routeId: string;
  tripIds: string[];
  zones: string[];
}

export interface Timetable {
  routes: FeedRoute[];
  trains: FeedTrain[];
  fares: Fare[];
  /** Of the fares. Blank if the feed does not say. */
  currency: string;
  firstDay: string | undefined;
  /** Trips that the feed has, but that were not chosen or cannot be used. */
  unusedTripIds: Set<string>;
  /** Their numbers, as names are compared. */
  unusedNumbers: Set<string>;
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
    const { sound, faults } = soundTrips([...trips.values()], services, ledger);
    if (sound.length === 0)
      throw new InputError(
        faults.length > 0
          ? `no chosen trip can be used: ${faults.slice(0, 3).join("; ")}`
          : "no trip is chosen. Choose a route (--route) or a trip (--trip)",
      );
    const places = new Set<FeedStation>();
    for (const { calls } of sound) for (const { platform } of calls) places.add(platform.station);
    const stations = enterStations(places, book);
    const trains = trainsOf(runsOf(sound, services), stations, services, options, ledger);

    const naming = options.nameFrom ? undefined : nameQuestion(sound);
    if (naming) ledger.ask("names", () => naming);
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
    const shared = new Set([...stations].flatMap(([{ agencies }, { id }]) => (agencies.size > 1 ? id : [])));
    const { fares, currency } = await readFeedFares(feed, trains, shared, options.fareCurrency);
    for (const note of feed.notes) ledger.notes.add(note);

    const unusedTripIds = new Set([...trips.values()].map(({ id }) => id));
    for (const { id } of sound) unusedTripIds.delete(id);
    const unusedNumbers = new Set(
      [...unusedTripIds].map((id) => nameKey(prefixed(trips.get(id)!.name, options.prefix))),
    );
    return {
      routes,
      trains,
      fares,
      currency,
      firstDay: firstDayOf(services.values()),
      unusedTripIds,
      unusedNumbers,
    };
  } finally {
    feed.close();
  }
}

function trainsOf(
  runs: Run<SoundTrip>[],
  stations: Map<FeedStation, Station>,
  services: Map<string, Calendar>,
  { prefix, seats }: ImportOptions,
  { notes }: Ledger,
): FeedTrain[] {
  const calendars = new Map<string, Calendar>();
  const stopLists = new Map<Stop[], Stop[]>();
  const uneven: string[] = [];
  const trains = runs.map(({ name, trips, hasTwin }): FeedTrain => {
    const { calls, route, ...first } = trips[0]!;
    const stationAt = (position: number): Station | undefined =>
      calls[position] && stations.get(calls[position].platform.station);
    const stops = entryOf(stopLists, first.stops, () =>
      withoutRepeatedCalls(
        first.stops.map((stop, position) => {
          const { id, name: stationName, code } = stationAt(position)!;
          return { ...stop, station: id, name: stationName, code };
        }),
      ),
    );
    // Two stations that have been merged are one stop, and the train leaves it as from the second.
    const isLeft = (_: unknown, position: number): boolean => stationAt(position) !== stationAt(position + 1);
    const timings = trips.flatMap((trip): StopTime[][] => {
      const left = trip.calls.filter(isLeft);
      const times = stopTimes(
        stops,
        left.map(({ minutes }) => minutes),
        left.map(({ wait }) => wait),
      );
      return times ? [times] : [];
    });
    if (new Set(timings.map((times) => boardingDays(stops, times)?.join())).size > 1)
      uneven.push(quoted(prefixed(name, prefix)));
    const serviceIds = unique(trips.map(({ serviceId }) => serviceId)).sort();
    return {
      name: prefixed(name, prefix),
      stops,
      times: timings[0],
      classes: [{ name: "", seats: sameSeats(stops, seats) }],
      calendar:
        services.size === 0
          ? undefined
          : entryOf(calendars, serviceIds.join("\n"), () =>
              mergeServices(serviceIds.map((id) => services.get(id)!)),
            ),
      number: prefixed(first.name, prefix),
      isNumbered: first.name !== first.id || first.isNumbered,
      hasTwin,
      agency: route!.agency,
      routeId: route!.id,
      tripIds: trips.map(({ id }) => id),
      zones: calls.filter(isLeft).map(({ platform }) => platform.zone),
    };
  });

  const twins = unique(trains.flatMap(({ hasTwin, number }) => (hasTwin ? quoted(number) : [])));
  if (twins.length > 0)
    notes.add(
      `A number that leaves twice or more on one service day gives a train for each run, as NAME and NAME (2): ${listedFew(twins, 10)}.`,
    );
  if (uneven.length > 0)
    notes.add(
      `The trips of ${listedFew(uneven, 10)} pass midnight at different stops. A train keeps the times of the trip with the lowest id.`,
    );
  return trains;
}
