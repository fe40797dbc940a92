import { sum } from "@/lib/collections";
import { sharesBookedBy, type TripCurves } from "../bookings/trip-curves";
import { scaledVariance } from "../forecasting/adjust";
import type { DayForecast } from "../forecasting/forecast";
import { PACE_SPREAD } from "./as-booked";

/** The bookings that are expected when a day begins, and the range that should hold them four times in five. */
export interface ExpectedBookings {
  expected: number;
  low: number;
  high: number;
}

const RANGE_DEVIATIONS = 1.28;

/** The range allows both for demand that differs from the forecast, and for people booking earlier or later than usual. */
export function expectedBookings(
  { demand, variance }: DayForecast,
  curves: TripCurves,
  daysBefore: number,
): ExpectedBookings {
  const bookedBy = (days: number): number =>
    sum(sharesBookedBy(curves, days).map((share, ticket) => share * demand[ticket]!));
  const expected = bookedBy(daysBefore);
  const ofDemand = sum(
    sharesBookedBy(curves, daysBefore).map((share, ticket) =>
      share > 0 && demand[ticket]! > 0 ? scaledVariance(demand[ticket]!, variance[ticket]!, share) : 0,
    ),
  );
  const [early, late] = [-PACE_SPREAD, PACE_SPREAD].map((shift) =>
    bookedBy((daysBefore + 1) * Math.exp(shift) - 1),
  ) as [number, number];
  const margin = RANGE_DEVIATIONS * Math.sqrt(ofDemand + ((early - late) / 2) ** 2);
  return { expected, low: Math.max(0, expected - margin), high: expected + margin };
}
