import type { Stop, Ticket } from "./line";
import { ticketsOf } from "./tickets";

/** All that a rule needs to know of a departure, or of a usual day. Segment k runs from stop k to stop k + 1. */
export interface DepartureInputs {
  stops: Stop[];
  /** Only where some ticket has buckets: the list that every array by ticket then follows. */
  tickets?: Ticket[];
  /** By segment. */
  seats: number[];
  /** By ticket; a mean may be fractional. */
  demand: number[];
  /** By ticket: how far the day's demand may stray from `demand`. Absent where the demand is taken as known. */
  variance?: number[];
  /** By ticket, for a departure on sale: its bookings. `demand` includes them, and `variance` is that of the rest. */
  sold?: number[];
  /** By segment: the seats of stray tickets, which were sold to or from a stop or in a class that the train no longer has. */
  strays?: number[];
  /** For a departure on sale: the whole days until it leaves. */
  daysBefore?: number;
  /** By ticket, as decimal text; null where there is no fare. */
  fares: (string | null)[];
  /** Only for a stored plan that was made without evening out its buckets. It reproduces only if rounded as it was then. */
  roundsPairsAlone?: boolean;
}

export function hasFares({ fares }: Pick<DepartureInputs, "fares">): boolean {
  return fares.some((fare) => fare !== null);
}

export function ticketsIn({ stops, tickets }: Pick<DepartureInputs, "stops" | "tickets">): Ticket[] {
  return tickets ?? ticketsOf(stops);
}
