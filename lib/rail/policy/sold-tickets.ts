import type { Stop } from "../network/line";
import type { StationRef } from "../network/station-refs";
import { ticketsOf } from "../network/tickets";

/** Tickets already sold. They are part of the demand and of the quota. */
export interface SoldTickets {
  origin: StationRef;
  destination: StationRef;
  bucket?: string;
  sold: number;
}

/** From a count for each ticket, in ticket order. */
export function soldTickets(stops: readonly Stop[], counts: readonly number[]): SoldTickets[] {
  return ticketsOf(stops).flatMap(({ from, to }, ticket) =>
    counts[ticket]
      ? { origin: stops[from]!.station, destination: stops[to]!.station, sold: counts[ticket] }
      : [],
  );
}
