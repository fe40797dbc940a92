import { sum } from "@/lib/collections";
import type { Planning } from "@/lib/rail/allocate/planning";
import { distributionOf } from "@/lib/rail/allocate/risk";
import { pairsIn } from "@/lib/rail/network/buckets";
import { seededRandom } from "@/lib/statistics/random";
import type { TripCurves } from "../bookings/trip-curves";
import { arrivalsAsBooked, curvesToCome } from "./as-booked";
import type { Arrivals } from "./seller";

export interface SimulatedDay {
  /** By ticket, the requests that are still to come. */
  wanted: readonly number[];
  arrivals: Arrivals;
}

const MOST_DAYS = 40;
/** A screen waits for this, so a large train gets fewer days, and one beyond these sizes gets none. */
const MOST_REQUESTS = 400_000;
const MOST_DRAWS = 50_000;

/** A planner tries one limit or rule after another on the same demand, and drawing the days takes longer than selling to them. */
let last: { key: string; days: SimulatedDay[] } | undefined;

/** Seeded days of a departure's demand beyond what is `sold`, booked as people book. There are none for a train that is too large. */
export function simulatedDays(
  planning: Planning,
  sold: readonly number[],
  curves: TripCurves,
): readonly SimulatedDay[] {
  const { tickets, demand, variance } = planning;
  const count = Math.floor(
    Math.min(MOST_DAYS, MOST_REQUESTS / sum(demand), MOST_DRAWS / pairsIn(tickets).length),
  );
  if (count === 0) return [];
  const toCome = curvesToCome(planning, curves);
  const key = JSON.stringify([
    count,
    tickets.map(({ from }) => from),
    demand,
    variance,
    planning.sold,
    sold,
    toCome,
  ]);
  if (last?.key === key) return last.days;

  const random = seededRandom(1);
  const distributions = tickets.map((_, ticket) => distributionOf(planning, ticket));
  const days = [];
  while (days.length < count) {
    const wanted = distributions.map(({ quantile }, ticket) =>
      Math.max(0, quantile(random()) - sold[ticket]!),
    );
    if (sum(wanted) > 2 * MOST_REQUESTS) return [];
    days.push({ wanted, arrivals: arrivalsAsBooked(tickets, wanted, toCome, undefined, random) });
  }
  last = { key, days };
  return days;
}
