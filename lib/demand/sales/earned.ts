import { sum, zeros } from "@/lib/collections";
import { firstComeControls, type Controls } from "@/lib/rail/controls/controls";
import { segmentLoads } from "@/lib/rail/network/tickets";
import { seededRandom } from "@/lib/statistics/random";
import type { TripCurves } from "../bookings/trip-curves";
import { arrivalsAsBooked } from "./as-booked";
import { demandDrawer, type ControlledSale } from "./hidden-demand";
import { sellDays } from "./seller";

export const GAIN_MEASURES = ["passengers", "seatSegments", "revenue"] as const;
export type GainMeasure = (typeof GAIN_MEASURES)[number];

/** For each measure and draw, by boarding stop: what was sold, less what first come would have sold. Null where that is surely nothing. */
export type GainDraws = Record<GainMeasure, number[][]> | null;

export interface Earned {
  /** By station pair, as means over the draws. */
  demand: number[];
  firstCome: number[];
  draws: GainDraws;
}

/**
 * A forecast may be too low on every day, and people may never book as assumed. Such errors do not average out over departures, so
 * each draw makes the same two on all of them. The figures are evenly spaced points of a normal curve, paired so as not to correlate.
 */
const SHARED_ERRORS = [
  [-1.73, 0.1],
  [-1.15, -1.15],
  [-0.81, 1.73],
  [-0.55, -0.55],
  [-0.32, 0.81],
  [-0.1, -0.81],
  [0.1, 0.32],
  [0.32, -1.73],
  [0.55, 1.15],
  [0.81, -0.1],
  [1.15, -0.32],
  [1.73, 0.55],
] as const;
export const DRAW_COUNT = SHARED_ERRORS.length;
const FORECAST_ERROR = 0.08;
const ASSUMED_ORDER_ERROR = 0.6;
/** Student's t for four cases in five, widened for the error of the mean of so few draws. */
const RANGE_DEVIATIONS = 1.42;

/** Moves each assumed curve towards the middle one, or away from it. */
function withOrderError(curves: TripCurves, error: number): TripCurves {
  if (curves.source !== "assumed") return curves;
  const middle = curves.bands[curves.bands.length >> 1]!;
  const bands = curves.bands.map((curve) => {
    let reached = 0;
    return curve.map(({ daysBefore, share }, point) => {
      const moved = share + ASSUMED_ORDER_ERROR * error * (share - middle[point]!.share);
      return { daysBefore, share: (reached = Math.min(1, Math.max(reached, moved))) };
    });
  });
  return { ...curves, bands };
}

/**
 * Estimates what a departure's controls gained on first come, from its sales alone. Refused requests are not seen, so they are drawn,
 * and the whole demand is then sold first come. Departures that are to be added up need different seeds.
 */
export function earnedBy(sale: ControlledSale, seed: number): Earned {
  const { forecast, controls, day } = sale;
  const { tickets, stops, fares } = forecast;
  const sales = Array.from(day.passengers, (count) => Math.round(count || 0));
  const drawDemand = demandDrawer(sale, sales);
  if (!drawDemand) return { demand: sales, firstCome: sales, draws: null };

  const limited = firstComeControls(forecast);
  const loads = segmentLoads(stops.length - 1, tickets, sales);
  // Passengers who stood, or passed a limit, would have done so under first come too.
  const open: Controls = {
    ...limited,
    seatsOnSale: controls.seatsOnSale.map((seats, segment) => Math.max(seats, loads[segment]!)),
    ceilings: limited.ceilings.map((most, pair) => Math.max(most, sales[pair]!)),
  };
  const random = seededRandom(seed);
  const [demand, firstCome] = [zeros(tickets.length), zeros(tickets.length)];
  const draws: NonNullable<GainDraws> = { passengers: [], seatSegments: [], revenue: [] };
  for (const [levelError, orderError] of SHARED_ERRORS) {
    const curves = withOrderError(sale.curves, orderError);
    const asked = drawDemand(1 + FORECAST_ERROR * levelError, curves, random);
    const arrivals = arrivalsAsBooked(tickets, asked, curves, undefined, random);
    const sold = sellDays(tickets, open, arrivals, new Int32Array(tickets.length));
    const [people, ridden, takings] = GAIN_MEASURES.map(() => zeros(stops.length - 1));
    tickets.forEach(({ from, to }, pair) => {
      const more = sales[pair]! - sold[pair]!;
      demand[pair]! += asked[pair]! / DRAW_COUNT;
      firstCome[pair]! += sold[pair]! / DRAW_COUNT;
      people![from]! += more;
      ridden![from]! += more * (to - from);
      takings![from]! += more * Number(fares[pair] ?? 0);
    });
    draws.passengers.push(people!);
    draws.seatSegments.push(ridden!);
    draws.revenue.push(takings!.map((amount) => Math.round(100 * amount) / 100));
  }
  return { demand, firstCome, draws };
}

/** An estimate, with the range that should hold the truth four times in five. */
export interface GainRange {
  estimate: number;
  low: number;
  high: number;
}

/** From each draw's total over any departures and stops. */
export function rangeOf(totals: readonly number[]): GainRange {
  const estimate = sum(totals) / totals.length;
  const margin =
    RANGE_DEVIATIONS * Math.sqrt(sum(totals.map((total) => (total - estimate) ** 2)) / (totals.length - 1));
  return { estimate, low: estimate - margin, high: estimate + margin };
}
