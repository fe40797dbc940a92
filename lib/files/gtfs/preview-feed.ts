import { unique } from "@/lib/collections";
import type { ImportOptions, NameSource } from "../read-options";
import { Ledger } from "../records/ledger";
import type { SourceFile } from "../table/source-file";
import { Feed } from "./feed";
import { readPlatforms } from "./places";
import { runsOf } from "./runs";
import { readServices } from "./services";
import { soundTrips } from "./sound-trips";
import { likelyNameSources } from "./train-numbers";
import { readCalls, readTrips, tripName, type FeedRoute } from "./trips";

export interface PreviewTrain {
  name: string;
  /** The first of `routeIds`. */
  routeId: string;
  routeIds: string[];
  tripIds: string[];
}

export interface FeedPreview {
  routes: FeedRoute[];
  trains: PreviewTrain[];
  /** The trains under each way of naming them that suits the feed, if there is more than one. */
  namings: Partial<Record<NameSource, PreviewTrain[]>>;
}

/** All that can be chosen from a feed, buses too, as the trains that an import would make of it. */
export async function previewFeed(
  source: SourceFile,
  { encoding, nameFrom = "trip" }: ImportOptions,
): Promise<FeedPreview> {
  const feed = await Feed.open(source, encoding);
  try {
    const { routes, trips } = await readTrips(feed, {});
    for (const trip of trips.values()) trip.isChosen = true;
    await readCalls(feed, trips, await readPlatforms(feed));
    const services = await readServices(feed);
    const { sound } = soundTrips([...trips.values()], services, new Ledger());
    const trainsNamedFrom = (from: NameSource): PreviewTrain[] =>
      runsOf(
        sound.map((trip) => ({ ...trip, name: tripName(trip, from) })),
        services,
      ).map(({ name, trips: own }) => {
        const routeIds = unique(own.map(({ route }) => route!.id));
        return { name, routeId: routeIds[0]!, routeIds, tripIds: own.map(({ id }) => id) };
      });
    const sources = unique<NameSource>([
      "trip",
      nameFrom,
      ...likelyNameSources(sound),
      ...likelyNameSources(sound.filter(({ route }) => route!.isChosen)),
    ]);
    const namings = Object.fromEntries(sources.map((from) => [from, trainsNamedFrom(from)]));
    return {
      routes: routes.filter(({ tripCount }) => tripCount > 0),
      trains: namings[nameFrom]!,
      namings: sources.length > 1 ? namings : {},
    };
  } finally {
    feed.close();
  }
}
