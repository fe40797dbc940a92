import { indexesWhere, sum, zeros } from "@/lib/collections";
import type { Replay, RunSales } from "./replay-day";
import type { Counts, SalesRecord } from "./sales-record";
import type { StationService } from "./vocabulary";

export const LISTED_STATIONS = 3;
/** With fewer requests a departure, a station's service is mostly chance, so it is judged only if none has more. */
const LEAST_REQUESTS = 5;

export interface Recorded {
  record: SalesRecord;
  worstStations: StationService[];
}

/** What is kept of a departure's real demand. */
export interface Asked {
  date: string;
  seats: number;
  /** Requests by boarding stop. */
  requests: number[];
}

export function askedOn({ date, actual: { stops, seats, tickets, claims } }: Replay): Asked {
  const requests = zeros(stops.length);
  tickets.forEach(({ from }, ticket) => (requests[from]! += claims[ticket]!));
  return { date, seats: sum(seats), requests };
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
  return { record, worstStations: worst.map((position) => stations[position]!) };
}

/** The lowest share served first, and of equals the busier. */
export function byService(a: StationService, b: StationService): number {
  return a.served / a.requests - b.served / b.requests || b.requests - a.requests;
}
