import { sum } from "@/lib/collections";
import { ticketName, type Stop } from "../network/line";
import { stationPair, ticketsOf } from "../network/tickets";

/** Quotas in the ticket order of their own stops. */
export interface QuotaSet {
  stops: readonly Stop[];
  quotas: readonly number[];
}

export interface QuotaChange {
  /** Station ids. */
  origin: string;
  destination: string;
  name: string;
  /** Null where that set does not sell the pair at all. */
  before: number | null;
  after: number | null;
  change: number;
}

export interface QuotaDifference {
  /** The largest first, and among equals in running order. */
  changes: QuotaChange[];
  /** Seats added to some quotas and taken from others, and how many pairs stay as they were. */
  gained: number;
  lost: number;
  unchanged: number;
}

/** What changes from one set of quotas to another. Pairs are matched by station, so the stops may differ. */
export function quotaDifference(before: QuotaSet, after: QuotaSet): QuotaDifference {
  const pairs = new Map<string, QuotaChange>();
  for (const [side, { stops, quotas }] of [
    ["after", after],
    ["before", before],
  ] as const) {
    ticketsOf(stops).forEach((ticket, index) => {
      const key = stationPair(stops, ticket);
      const pair = pairs.get(key) ?? {
        origin: stops[ticket.from]!.station,
        destination: stops[ticket.to]!.station,
        name: ticketName(stops, ticket),
        before: null,
        after: null,
        change: 0,
      };
      pair[side] = quotas[index]!;
      pair.change = (pair.after ?? 0) - (pair.before ?? 0);
      pairs.set(key, pair);
    });
  }
  const changes = [...pairs.values()].filter((pair) => pair.before !== pair.after);
  return {
    changes: changes.sort((a, b) => Math.abs(b.change) - Math.abs(a.change)),
    gained: sum(changes.map(({ change }) => Math.max(0, change))),
    lost: sum(changes.map(({ change }) => Math.max(0, -change))),
    unchanged: pairs.size - changes.length,
  };
}
