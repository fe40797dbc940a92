import { sum } from "@/lib/collections";
import type { Planning } from "@/lib/rail/allocate/planning";
import { distributionOf } from "@/lib/rail/allocate/risk";
import { firstComeControls, type Controls } from "@/lib/rail/controls/controls";
import { hasFares } from "@/lib/rail/network/departure-inputs";
import { seededRandom } from "@/lib/statistics/random";
import type { TripCurves } from "../bookings/trip-curves";
import { arrivalsAsBooked, curvesFrom, sellDays } from "./as-booked";
import { FARE_UNITS, takingsCounter } from "./takings";

/** Means over the simulated days. */
export interface Sales {
  passengers: number;
  refused: number;
  loadFactor: number | null;
  revenue: number | null;
}

export interface LikelySales {
  days: number;
  /** For each plan given. */
  plans: Sales[];
  firstCome: Sales;
}

const MOST_DAYS = 40;
/** A screen waits for this, so a large train gets fewer days, and one beyond these sizes gets none. */
const MOST_REQUESTS = 400_000;
const MOST_DRAWS = 50_000;

/** What plans would sell, pool and release included, on the same seeded days of demand, booked as people book. */
export function likelySales(
  planning: Planning,
  plans: readonly Controls[],
  curves: TripCurves,
): LikelySales | null {
  const { tickets, seats, demand } = planning;
  const days = Math.floor(Math.min(MOST_DAYS, MOST_REQUESTS / sum(demand), MOST_DRAWS / tickets.length));
  if (days === 0) return null;
  const random = seededRandom(1);
  const distributions = tickets.map((_, ticket) => distributionOf(planning, ticket));
  const firstCome = firstComeControls(planning);
  const all = [...plans, firstCome];
  const toCome = planning.daysBefore === undefined ? curves : curvesFrom(curves, planning.daysBefore);
  const count = takingsCounter(planning);
  const totals = all.map(() => ({ passengers: 0, seatSegments: 0, revenue: 0 }));
  let requested = 0;
  for (let day = 0; day < days; day++) {
    const wanted = distributions.map(({ quantile }, ticket) =>
      Math.max(0, quantile(random()) - firstCome.sold[ticket]!),
    );
    if (sum(wanted) > 2 * MOST_REQUESTS) return null;
    const arrivals = arrivalsAsBooked(tickets, wanted, toCome, undefined, random);
    requested += sum(wanted) + sum(firstCome.sold);
    all.forEach((controls, plan) => {
      const sold = Int32Array.from(firstCome.sold);
      sellDays(tickets, controls, arrivals, sold);
      const takings = count(sold);
      for (const key of ["passengers", "seatSegments", "revenue"] as const)
        totals[plan]![key] += takings[key];
    });
  }
  const sales = totals.map(({ passengers, seatSegments, revenue }) => ({
    passengers: passengers / days,
    refused: (requested - passengers) / days,
    loadFactor: sum(seats) === 0 ? null : seatSegments / days / sum(seats),
    revenue: hasFares(planning) ? revenue / FARE_UNITS / days : null,
  }));
  return { days, plans: sales.slice(0, -1), firstCome: sales.at(-1)! };
}
