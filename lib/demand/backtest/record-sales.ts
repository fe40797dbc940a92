import { groupBy, indexesWhere, sum, zeros } from "@/lib/collections";
import { bucketNames, totalsByBucket } from "@/lib/rail/network/buckets";
import type { Replay, RunSales } from "./replay-day";
import type { Counts, SalesRecord } from "./sales-record";
import type { BucketSales, StationService } from "./vocabulary";

export const LISTED_STATIONS = 3;
/** With fewer requests a departure, a station's service is mostly chance, so it is judged only if none has more. */
const LEAST_REQUESTS = 5;

export interface Recorded {
  record: SalesRecord;
  worstStations: StationService[];
  buckets: BucketSales[];
}

/** What is kept of a departure's real demand. */
export interface Asked {
  date: string;
  seats: number;
  /** Requests by boarding stop. */
  requests: number[];
  buckets: Omit<BucketSales, "passengers">[];
}

export function askedOn({ date, actual: { stops, seats, tickets, claims } }: Replay): Asked {
  const requests = zeros(stops.length);
  tickets.forEach(({ from }, ticket) => (requests[from]! += claims[ticket]!));
  const ofBuckets = totalsByBucket(tickets, claims);
  return {
    date,
    seats: sum(seats),
    requests,
    buckets: bucketNames(tickets).map((name, bucket) => ({ name, requests: ofBuckets[bucket]! })),
  };
}

/** One policy's runs on one train's departures, with the stations that it served worst over all of them. */
export function recordSales(
  train: string,
  stationNames: readonly string[],
  days: readonly Asked[],
  sales: readonly (readonly RunSales[])[],
): Recorded {
  const stations = stationNames.map((station, stop) => ({
    train,
    station,
    requests: sum(days.map(({ requests }) => requests[stop]!)),
    served: sum(sales.map((runs) => sum(runs.map(({ boarded }) => boarded[stop]!)))) / sales[0]!.length,
  }));
  const busy = indexesWhere(stations, ({ requests }) => requests >= LEAST_REQUESTS * days.length);
  const worst = (busy.length > 0 ? busy : indexesWhere(stations, ({ requests }) => requests > 0))
    .sort((a, b) => byService(stations[a]!, stations[b]!))
    .slice(0, LISTED_STATIONS);
  const [stop = 0] = worst;
  const record: SalesRecord = new Map(
    days.map(({ date, seats, requests }, day) => [
      date,
      sales[day]!.map(({ passengers, seatSegments, revenue, boarded }): Counts => ({
        passengers,
        seatSegments,
        revenue,
        requests: sum(requests),
        seats,
        worstServed: boarded[stop]!,
        worstRequests: requests[stop]!,
      })),
    ]),
  );
  const buckets = days[0]!.buckets.map(({ name }, bucket) => ({
    name,
    requests: sum(days.map((day) => day.buckets[bucket]!.requests)),
    passengers: sum(sales.flat().map(({ byBucket }) => byBucket?.[bucket] ?? 0)) / sales[0]!.length,
  }));
  return { record, worstStations: worst.map((position) => stations[position]!), buckets };
}

/** The lowest share served first, and of equals the busier. */
export function byService(a: StationService, b: StationService): number {
  return a.served / a.requests - b.served / b.requests || b.requests - a.requests;
}

/** Buckets of one name are added up, whichever train has them. */
export function addBuckets(buckets: readonly BucketSales[]): BucketSales[] {
  return [...groupBy(buckets, ({ name }) => name)].map(([name, own]) => ({
    name,
    requests: sum(own.map(({ requests }) => requests)),
    passengers: sum(own.map(({ passengers }) => passengers)),
  }));
}
