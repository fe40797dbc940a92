import { indexesWhere, largest, sum, zeros } from "@/lib/collections";
import type { Planning } from "@/lib/rail/allocate/planning";
import { firstComeControls, type Controls } from "@/lib/rail/controls/controls";
import { bucketNames, totalsByBucket } from "@/lib/rail/network/buckets";
import { hasFares } from "@/lib/rail/network/departure-inputs";
import { segmentLoads } from "@/lib/rail/network/tickets";
import type { TripCurves } from "../bookings/trip-curves";
import { sellDays } from "./seller";
import { simulatedDays } from "./simulated-days";
import { FARE_UNITS, takingsCounter } from "./takings";

/** Means over the simulated days. */
export interface Sales {
  passengers: number;
  refused: number;
  loadFactor: number | null;
  revenue: number | null;
  /** By stop, the passengers who board there. */
  boarding: number[];
  /** By ticket. */
  sold: number[];
  /** Only for the first plan, and if it is asked for: by segment, the seats that stay free on three days in four. */
  sureSeats?: number[];
  /** Only where there are buckets: the passengers of each, in the order of `bucketNames`. */
  byBucket?: number[];
  /** The share of requests met at the worst-served boarding station. Null if nobody asks. */
  worstStation: { stop: number; served: number } | null;
}

export interface LikelySales {
  days: number;
  /** For each plan given. */
  plans: Sales[];
  firstCome: Sales;
  /** By stop. */
  requests: number[];
  /** By ticket. */
  asked: number[];
}

/** A station with fewer requests a day counts as the worst only if the train has no busier one. */
const LEAST_REQUESTS = 5;

/** What plans would sell, pool and release included, on the same seeded days of demand, booked as people book. */
export function likelySales(
  planning: Planning,
  plans: readonly Controls[],
  curves: TripCurves,
  { withSureSeats = false } = {},
): LikelySales | null {
  const { tickets, seats } = planning;
  const firstCome = firstComeControls(planning);
  const simulated = simulatedDays(planning, firstCome.sold, curves);
  const days = simulated.length;
  if (days === 0) return null;
  const all = [...plans, firstCome];

  const count = takingsCounter(planning);
  const bucketCount = bucketNames(tickets).length;
  const totals = all.map(() => ({
    passengers: 0,
    seatSegments: 0,
    revenue: 0,
    sold: zeros(tickets.length),
    byBucket: zeros(bucketCount),
  }));
  const asked = zeros(tickets.length);
  const dailyLoads: number[][] = [];
  let requested = 0;
  for (const { wanted, arrivals } of simulated) {
    requested += sum(wanted) + sum(firstCome.sold);
    wanted.forEach((more, ticket) => (asked[ticket]! += more + firstCome.sold[ticket]!));
    all.forEach((controls, plan) => {
      const sold = Int32Array.from(firstCome.sold);
      sellDays(tickets, controls, arrivals, sold);
      const takings = count(sold);
      if (withSureSeats && plan === 0) dailyLoads.push(segmentLoads(seats.length, tickets, sold));
      const own = totals[plan]!.sold;
      for (let ticket = 0; ticket < own.length; ticket++) own[ticket]! += sold[ticket]!;
      if (bucketCount > 0)
        totalsByBucket(tickets, sold).forEach(
          (passengers, bucket) => (totals[plan]!.byBucket[bucket]! += passengers / days),
        );
      for (const key of ["passengers", "seatSegments", "revenue"] as const)
        totals[plan]![key] += takings[key];
    });
  }
  const meansOf = (byTicket: readonly number[]): number[] => byTicket.map((total) => total / days);
  function meansByStop(byTicket: readonly number[]): number[] {
    const byStop = zeros(planning.stops.length);
    tickets.forEach(({ from }, ticket) => (byStop[from]! += byTicket[ticket]!));
    return meansOf(byStop);
  }
  const requests = meansByStop(asked);
  const least = Math.min(LEAST_REQUESTS, largest(requests));
  const counting = indexesWhere(requests, (asked) => asked > 0 && asked >= least);
  const boardings = totals.map(({ sold }) => meansByStop(sold));
  const sales = totals.map(({ passengers, seatSegments, revenue, sold, byBucket }, plan) => ({
    boarding: boardings[plan]!,
    sold: meansOf(sold),
    ...(withSureSeats && plan === 0 && { sureSeats: seatsMostlyFree(all[0]!, dailyLoads) }),
    ...(bucketCount > 0 && { byBucket }),
    worstStation:
      counting
        .map((stop) => ({ stop, served: Math.min(1, boardings[plan]![stop]! / requests[stop]!) }))
        .sort((a, b) => a.served - b.served)[0] ?? null,
    passengers: passengers / days,
    refused: (requested - passengers) / days,
    loadFactor: sum(seats) === 0 ? null : seatSegments / days / sum(seats),
    revenue: hasFares(planning) ? revenue / FARE_UNITS / days : null,
  }));
  return { days, requests, asked: meansOf(asked), plans: sales.slice(0, -1), firstCome: sales.at(-1)! };
}

/** People are refused on a railway's busy days, when a train has fewer free seats than its mean. */
function seatsMostlyFree({ seatsOnSale }: Controls, dailyLoads: readonly number[][]): number[] {
  return seatsOnSale.map((seats, segment) => {
    const busiestFirst = dailyLoads.map((loads) => loads[segment]!).sort((a, b) => b - a);
    return Math.max(0, seats - busiestFirst[Math.floor(busiestFirst.length / 4)]!);
  });
}
