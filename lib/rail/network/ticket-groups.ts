import { InputError } from "@/lib/errors";
import { isInBucket } from "./buckets";
import { distanceKm, type Stop, type Ticket } from "./line";
import { stationFinder, type StationRef } from "./station-refs";

/** The tickets that meet every condition given. With none, or only empty lists, that is all of them. */
export interface TicketGroup {
  origins?: StationRef[];
  destinations?: StationRef[];
  minSegments?: number;
  maxSegments?: number;
  minKm?: number;
  maxKm?: number;
  /** By name. A ticket with no buckets is in none. */
  buckets?: string[];
}

/** A ticket's distance, for something that cannot do without it. */
export function requireKm(stops: readonly Stop[], ticket: Ticket, purpose: string): number {
  const km = distanceKm(stops, ticket);
  // To the millimetre, so that 10.3 less 0.1 is within a limit of 10.2.
  if (km !== null) return Math.round(km * 1e6) / 1e6;
  const { name } = stops[stops[ticket.from]!.km === null ? ticket.from : ticket.to]!;
  throw new InputError(`${purpose} needs distances, and ${name} has none. Add km to the stops.`);
}

/** The test for a group's tickets on one train. */
export function groupTest(stops: readonly Stop[], group: TicketGroup): (ticket: Ticket) => boolean {
  const find = stationFinder(stops);
  function stopsAmong(references: StationRef[] = []): boolean[] {
    const stations = new Set(references.map(find));
    return stops.map(({ station }) => references.length === 0 || stations.has(station));
  }
  const [isOrigin, isDestination] = [stopsAmong(group.origins), stopsAmong(group.destinations)];
  const { minSegments = 0, maxSegments = Infinity, minKm, maxKm, buckets = [] } = group;
  return (ticket) => {
    const { from, to } = ticket;
    if (!isOrigin[from] || !isDestination[to] || to - from < minSegments || to - from > maxSegments)
      return false;
    if (buckets.length > 0 && !buckets.some((name) => isInBucket(ticket, name))) return false;
    if (minKm === undefined && maxKm === undefined) return true;
    const km = requireKm(stops, ticket, "A group of station pairs chosen by km");
    return km >= (minKm ?? 0) && km <= (maxKm ?? Infinity);
  };
}

/** By ticket, the position of the first group that it fits, or -1. */
export function firstGroups(
  stops: readonly Stop[],
  tickets: readonly Ticket[],
  groups: readonly TicketGroup[],
): number[] {
  const tests = groups.map((group) => groupTest(stops, group));
  return tickets.map((ticket) => tests.findIndex((fits) => fits(ticket)));
}
