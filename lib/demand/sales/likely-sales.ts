import { sum, zeros } from "@/lib/collections";
import { withSelling, type Planning } from "@/lib/rail/allocate/planning";
import { distributionOf } from "@/lib/rail/allocate/risk";
import { controlsOf, type Controls } from "@/lib/rail/controls/controls";
import { hasFares } from "@/lib/rail/network/departure-inputs";
import { seededRandom } from "@/lib/statistics/random";
import type { BookingCurve } from "../bookings/booking-curve";
import { bookingRequests } from "./requests";
import { sellerOf } from "./seller";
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

/** What plans would sell, pool and release included, on the same seeded days of demand, booked in random order. */
export function likelySales(
  planning: Planning,
  plans: readonly Controls[],
  curve: BookingCurve,
): LikelySales | null {
  const { tickets, seats, demand } = planning;
  const days = Math.floor(Math.min(MOST_DAYS, MOST_REQUESTS / sum(demand), MOST_DRAWS / tickets.length));
  if (days === 0) return null;
  const random = seededRandom(1);
  const distributions = tickets.map((_, ticket) => distributionOf(planning, ticket));
  const none = zeros(tickets.length);
  const firstCome = controlsOf(withSelling(planning, { rigid: undefined, releaseDays: undefined }), {
    quotas: none,
    planned: none,
  });
  const sellers = [...plans, firstCome].map((controls) => sellerOf(tickets, controls, curve));
  const count = takingsCounter(planning);
  const totals = sellers.map(() => ({ passengers: 0, seatSegments: 0, revenue: 0 }));
  let requested = 0;
  for (let day = 0; day < days; day++) {
    const wanted = distributions.map(({ quantile }, ticket) =>
      Math.max(0, quantile(random()) - firstCome.sold[ticket]!),
    );
    if (sum(wanted) > 2 * MOST_REQUESTS) return null;
    const requests = bookingRequests(tickets, wanted, "random", random);
    requested += requests.length + sum(firstCome.sold);
    sellers.forEach((sell, plan) => {
      const takings = count(sell(requests));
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
