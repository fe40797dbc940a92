import { zeros } from "@/lib/collections";
import type { Stop, Ticket } from "./line";

/** Identifies a ticket on any stop list. */
export function stationPair(stops: readonly Pick<Stop, "station">[], { from, to }: Ticket): string {
  return pairKey(stops[from]!.station, stops[to]!.station);
}

export function pairKey(origin: string | number, destination: string | number): string {
  return `${origin}\t${destination}`;
}

/**
 * The sellable tickets, in running order: one for each pair of different stations where passengers may board
 * at the first and alight at the second. Where a station is called at twice, a pair takes its ride over the
 * fewest segments, and the earlier of two equal rides, since sales and quota files know only the stations.
 */
export function ticketsOf(stops: readonly Pick<Stop, "station" | "boarding" | "alighting">[]): Ticket[] {
  const shortest = new Map<string, Ticket>();
  stops.forEach((origin, from) => {
    if (!origin.boarding) return;
    for (let to = from + 1; to < stops.length; to++) {
      if (!stops[to]!.alighting || stops[to]!.station === origin.station) continue;
      const pair = stationPair(stops, { from, to });
      const known = shortest.get(pair);
      if (!known || to - from < known.to - known.from) shortest.set(pair, { from, to });
    }
  });
  return [...shortest.values()].sort((a, b) => a.from - b.from || a.to - b.to);
}

/** From station pair to ticket index. */
export function indexByPair(stops: readonly Stop[], tickets: readonly Ticket[]): Map<string, number> {
  return new Map(tickets.map((ticket, index) => [stationPair(stops, ticket), index]));
}

export function usesSegment({ from, to }: Ticket, segment: number): boolean {
  return from <= segment && segment < to;
}

/** Seats taken on each segment by an amount of each ticket. */
export function segmentLoads(
  segmentCount: number,
  tickets: readonly Ticket[],
  amounts: readonly number[],
): number[] {
  const loads = zeros(segmentCount);
  tickets.forEach(({ from, to }, index) => {
    const amount = amounts[index]!;
    if (amount !== 0) for (let segment = from; segment < to; segment++) loads[segment]! += amount;
  });
  return loads;
}
