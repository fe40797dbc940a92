import { groupBy, indexesWhere, sum } from "@/lib/collections";
import type { Planning } from "@/lib/rail/allocate/planning";
import type { Ticket } from "@/lib/rail/network/line";
import { shareBookedBy, type BookingCurve } from "../bookings/booking-curve";
import { curvesInBuckets } from "../bookings/bucket-curves";
import type { TripCurves } from "../bookings/trip-curves";
import type { BookingLog } from "../history/sales-day";
import { largestFirst } from "./largest-first";
import { requireReplayable } from "./requests";
import type { Arrivals } from "./seller";

/** Parties average 2.4 people: each has this chance of one more. */
const PARTY_GROWS = 1 - 1 / 2.4;
/** On the scale of logarithms: how far each departure, and each origin on it, books earlier or later than usual. */
export const PACE_SPREAD = 0.3;
const LARGEST_PARTY = 1000;

/**
 * A whole demand as parties on the days that they book: the real days where the log has them, and otherwise days drawn from
 * the curves, at a pace that varies. Parties are not recorded, so their sizes are always drawn.
 */
export function arrivalsAsBooked(
  tickets: readonly Ticket[],
  demand: readonly number[],
  curves: TripCurves,
  log: BookingLog | undefined,
  random: () => number,
): Arrivals {
  requireReplayable(demand);
  const [owners, sizes, times]: [number[], number[], number[]] = [[], [], []];
  function addParties(ticket: number, passengers: number, dayOf: () => number): void {
    for (let left = passengers; left > 0;) {
      let size = 1;
      while (size < Math.min(left, LARGEST_PARTY) && random() < PARTY_GROWS) size++;
      left -= size;
      owners.push(ticket);
      sizes.push(size);
      times.push(dayOf() + random());
    }
  }
  const pace = (): number =>
    Math.exp(PACE_SPREAD * Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random()));
  const departurePace = pace();
  const paces = Array.from({ length: tickets.at(-1)!.from + 1 }, () => departurePace * pace());
  const sales = groupBy(
    indexesWhere(log?.counts ?? [], (count) => count > 0),
    (entry) => log!.tickets[entry]!,
  );

  demand.forEach((passengers, ticket) => {
    const entries = sales.get(ticket);
    if (!entries) {
      const curve = curves.bands[curves.bandOf[ticket]!]!;
      return addParties(ticket, passengers, () =>
        dayOfShare(curve, random() ** paces[tickets[ticket]!.from]!),
      );
    }
    // Cancellations and a waiting list make the demand differ from the sales, so each day takes its share of it.
    const scale = passengers / sum(entries.map((entry) => log!.counts[entry]!));
    let [reached, placed] = [0, 0];
    for (const entry of entries) {
      reached += log!.counts[entry]! * scale;
      addParties(ticket, Math.round(reached) - placed, () => log!.daysAhead[entry]!);
      placed = Math.round(reached);
    }
  });

  const order = largestFirst(times);
  const arrivals = {
    tickets: new Int32Array(order.length),
    sizes: new Uint16Array(order.length),
    daysAhead: new Int16Array(order.length),
  };
  for (let place = 0; place < order.length; place++) {
    const party = order[place]!;
    arrivals.tickets[place] = owners[party]!;
    arrivals.sizes[place] = sizes[party]!;
    arrivals.daysAhead[place] = Math.floor(times[party]!);
  }
  return arrivals;
}

/** The day during which the share booked passes this one. */
function dayOfShare(curve: BookingCurve, share: number): number {
  const next = curve.findIndex((point) => point.share >= share);
  if (next === 0) return curve[0]!.daysBefore + 1;
  const [from, to] =
    next < 0 ? [curve.at(-1)!, { daysBefore: -1, share: 1 }] : [curve[next - 1]!, curve[next]!];
  const daysBefore =
    from.daysBefore - ((share - from.share) / (to.share - from.share)) * (from.daysBefore - to.daysBefore);
  return Math.max(0, Math.ceil(daysBefore));
}

/** From curves by pair, those of the requests that are still to come for a departure's tickets. */
export function curvesToCome(
  { tickets, daysBefore }: Pick<Planning, "tickets" | "daysBefore">,
  byPair: TripCurves,
): TripCurves {
  const curves = curvesInBuckets(byPair, tickets);
  if (daysBefore === undefined) return curves;

  const bands = curves.bands.map((curve) => {
    const passed = shareBookedBy(curve, daysBefore);
    const later = curve.filter((point) => point.daysBefore < daysBefore);
    return [
      { daysBefore, share: 0 },
      ...later.map((point) => ({ ...point, share: passed < 1 ? (point.share - passed) / (1 - passed) : 0 })),
    ];
  });
  return { ...curves, bands };
}
