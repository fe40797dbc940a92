import type { DepartureInputs } from "@/lib/rail/network/departure-inputs";
import type { Ticket } from "@/lib/rail/network/line";
import { ticketsOf } from "@/lib/rail/network/tickets";
import type { Policy } from "@/lib/rail/policy/policy";
import { ASSUMED_CURVE, learnCurve, type BookingCurve } from "../bookings/booking-curve";
import { expectationsFrom, type ClassRecord } from "../departure/class-record";
import { fitForecast, type Forecast, type ForecastOptions } from "../forecasting/forecast";
import type { DatedSales, SalesDay } from "../history/sales-day";

/** One class of one train, with its past. */
export interface TrainHistory extends Pick<DepartureInputs, "stops" | "fares"> {
  train: string;
  className: string;
  /** The tickets in their buckets, if there are any. All else here is by pair. */
  bucketed?: Ticket[];
  /** In date order. */
  days: DatedSales[];
  seatsOn: (date: string) => number[];
  /** These two are given only the days that a plan may know. */
  forecastFrom: (known: readonly DatedSales[]) => Forecast;
  curveFrom: (known: readonly DatedSales[]) => BookingCurve;
  /** These hold for every policy that is tried. */
  shared: Pick<Policy, "parameters" | "limits">;
  /** The planner's own policy, to try beside the others. */
  own?: Policy;
  /** The planner's own booking curve, which then holds for trips of every length. */
  editedCurve?: BookingCurve;
}

/** What files or the database know of a class. */
interface TrainFacts extends Omit<TrainHistory, "days" | "forecastFrom" | "curveFrom"> {
  /** In any order. Those with no date are left out. */
  days: readonly SalesDay[];
  /** The calendar, and what held sales back. The planner's adjustments have no part, since they may have been made after the event. */
  forecastOptions: ForecastOptions;
  /** If left out, it is learned from the days that a plan may know, or else assumed. */
  curve?: BookingCurve;
}

export function trainHistory({ days, forecastOptions, curve, ...facts }: TrainFacts): TrainHistory {
  const tickets = ticketsOf(facts.stops);
  return {
    ...facts,
    days: days
      .filter((day): day is DatedSales => day.date !== null)
      .sort((a, b) => a.date.localeCompare(b.date)),
    forecastFrom: (known) => fitForecast(tickets, known, forecastOptions),
    curveFrom: (known) =>
      curve ?? learnCurve(known.map(({ bookedAhead = [] }) => bookedAhead)) ?? ASSUMED_CURVE,
  };
}

/** The class's record as it stood when only these days were known. */
export function recordKnowing(history: TrainHistory, known: readonly DatedSales[]): ClassRecord {
  const { stops, fares, bucketed } = history;
  return {
    stops,
    fares,
    bucketed,
    seatsOn: (date) => history.seatsOn(date!),
    expectedOn: expectationsFrom(stops, known, history.forecastFrom(known), history.editedCurve),
  };
}
