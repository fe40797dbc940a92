import { zeros } from "@/lib/collections";
import { newInts } from "@/lib/typed-arrays";

/** When a departure's passengers booked. The lists run in step, and a negative count is of cancellations. */
export interface BookingLog {
  tickets: number[];
  daysAhead: number[];
  counts: number[];
}

/** One departure's sales by ticket. NaN marks a ticket that the train did not offer that day. */
export interface SalesDay {
  /** Null for demand that has no date. */
  date: string | null;
  passengers: Float64Array;
  /** These two are absent if the source has none for the day. */
  waitlisted?: Float64Array;
  soldOut?: Uint8Array;
  /** Passengers by how many days ahead they booked, where the source says. */
  bookedAhead?: number[];
  /** The same by ticket. Release 0.1.0 did not keep it. */
  log?: BookingLog;
}

/** Each ticket's mean over the days on which it was offered. */
export function meanDemand(ticketCount: number, days: readonly Pick<SalesDay, "passengers">[]): number[] {
  const [totals, counts] = [zeros(ticketCount), newInts(ticketCount)];
  for (const { passengers } of days) {
    for (let ticket = 0; ticket < ticketCount; ticket++) {
      if (Number.isNaN(passengers[ticket])) continue;
      totals[ticket]! += passengers[ticket]!;
      counts[ticket]! += 1;
    }
  }
  for (let ticket = 0; ticket < ticketCount; ticket++) totals[ticket]! /= counts[ticket] || 1;
  return totals;
}

/** Each ticket's variance from day to day, about its mean; a Poisson count's where there is only one day. */
export function demandVariance(
  means: readonly number[],
  days: readonly Pick<SalesDay, "passengers">[],
): number[] {
  const [squares, counts] = [new Float64Array(means.length), new Uint32Array(means.length)];
  for (const { passengers } of days) {
    for (let ticket = 0; ticket < means.length; ticket++) {
      if (Number.isNaN(passengers[ticket])) continue;
      squares[ticket]! += (passengers[ticket]! - means[ticket]!) ** 2;
      counts[ticket]! += 1;
    }
  }
  return means.map((mean, ticket) => (counts[ticket]! > 1 ? squares[ticket]! / (counts[ticket]! - 1) : mean));
}

export interface DatedSales extends SalesDay {
  date: string;
}
