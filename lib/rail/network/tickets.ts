import { zeros } from "@/lib/collections";
import type { Stop, Ticket } from "./line";

/** Identifies a ticket on any stop list. */
export function stationPair(stops: readonly Pick<Stop, "station">[], { from, to }: Ticket): string {
  return pairKey(stops[from]!.station, stops[to]!.station);
}

export function pairKey(origin: string | number, destination: string | number): string {
  return `${origin}\t${destination}`;
}

/** From every stop with boarding to every later one with alighting, in running order. */
export function ridesOn(stops: readonly Pick<Stop, "boarding" | "alighting">[]): Ticket[] {
  const rides: Ticket[] = [];
  stops.forEach((origin, from) => {
    if (!origin.boarding) return;
    for (let to = from + 1; to < stops.length; to++) if (stops[to]!.alighting) rides.push({ from, to });
  });
  return rides;
}

/**
 * The sellable tickets, in running order: one for each pair of different stations where passengers may board
 * at the first and alight at the second. Where a station is called at twice, a pair takes its ride over the
 * fewest segments, and the earlier of two equal rides, since sales and quota files know only the stations.
 */
export function ticketsOf(stops: readonly Pick<Stop, "station" | "boarding" | "alighting">[]): Ticket[] {
  const rides = ridesOn(stops);
  if (new Set(stops.map(({ station }) => station)).size === stops.length) return rides;

  const shortest = new Map<string, Ticket>();
  for (const ride of rides) {
    const { from, to } = ride;
    if (stops[from]!.station === stops[to]!.station) continue;
    const pair = stationPair(stops, ride);
    const known = shortest.get(pair);
    if (!known || to - from < known.to - known.from) shortest.set(pair, ride);
  }
  return [...shortest.values()].sort((a, b) => a.from - b.from || a.to - b.to);
}

/** From station pair to ticket index, among tickets that have no buckets. */
export function indexByPair(stops: readonly Stop[], tickets: readonly Ticket[]): Map<string, number> {
  return new Map(tickets.map((ticket, index) => [stationPair(stops, ticket), index]));
}

/** Identifies a ticket, or one of its buckets, on any stop list. */
export function ticketKeyOn(stops: readonly Stop[], ticket: Ticket): string {
  return pairKey(stationPair(stops, ticket), ticket.bucket?.name ?? "");
}

export function usesSegment({ from, to }: Ticket, segment: number): boolean {
  return from <= segment && segment < to;
}

/** Seats taken on each segment by an amount of each ticket, or of only the tickets listed. */
export function segmentLoads(
  segmentCount: number,
  tickets: readonly Ticket[],
  amounts: ArrayLike<number>,
  counted?: readonly number[],
): number[] {
  // First the riders that each stop adds, then their running total.
  const loads = zeros(segmentCount + 1);
  const count = (counted ?? tickets).length;
  for (let position = 0; position < count; position++) {
    const index = counted ? counted[position]! : position;
    const { from, to } = tickets[index]!;
    loads[from]! += amounts[index]!;
    loads[to]! -= amounts[index]!;
  }
  loads.pop();
  for (let segment = 1; segment < segmentCount; segment++) loads[segment]! += loads[segment - 1]!;
  return loads;
}
