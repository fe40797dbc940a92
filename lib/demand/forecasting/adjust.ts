import { indexesWhere, sumOver } from "@/lib/collections";
import type { Stop, Ticket } from "@/lib/rail/network/line";
import type { DayForecast } from "./forecast";

export const ADJUSTMENT_KINDS = ["percent", "passengers"] as const;

/** A planner's change to a forecast. */
export interface Adjustment {
  first: string;
  last: string;
  /** Stations; null for any. */
  origin: string | null;
  destination: string | null;
  /** A change in percent, or the passengers a day that the tickets should add up to. */
  kind: (typeof ADJUSTMENT_KINDS)[number];
  amount: number;
  note: string;
}

export function adjustedTickets(
  stops: readonly Pick<Stop, "station">[],
  tickets: readonly Ticket[],
  { origin, destination }: Pick<Adjustment, "origin" | "destination">,
): number[] {
  const isAt = (stop: number, station: string | null): boolean =>
    station === null || stops[stop]!.station === station;
  return indexesWhere(tickets, ({ from, to }) => isAt(from, origin) && isAt(to, destination));
}

/** Changes some tickets of a forecast, in place. */
export function adjust(
  { demand, variance }: DayForecast,
  tickets: readonly number[],
  { kind, amount }: Adjustment,
): void {
  const before = sumOver(tickets, demand);
  for (const ticket of tickets) {
    if (kind === "passengers" && before === 0) {
      demand[ticket] = variance[ticket] = amount / tickets.length;
      continue;
    }
    const factor = kind === "percent" ? 1 + amount / 100 : amount / before;
    variance[ticket] = scaledVariance(demand[ticket]!, variance[ticket]!, factor);
    demand[ticket]! *= factor;
  }
}

/**
 * A count's own noise grows with its mean, and the rest with the square. A rare ticket is so erratic that its rest
 * grows only as a count's does, or one raised a hundredfold would get an absurd range.
 */
export function scaledVariance(mean: number, variance: number, factor: number): number {
  const proportional = Math.min(Math.max(0, variance - mean), (mean * mean) / 4);
  return (variance - proportional) * factor + proportional * factor * factor;
}
