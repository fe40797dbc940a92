import type { DepartureInputs } from "@/lib/rail/network/departure-inputs";
import type { Stop, Ticket } from "@/lib/rail/network/line";
import { ticketsOf } from "@/lib/rail/network/tickets";
import type { DateLimits } from "@/lib/rail/policy/date-limits";
import type { BookingCurve } from "../bookings/booking-curve";
import type { BookingEntry } from "../bookings/tally-bookings";
import type { Forecast } from "../forecasting/forecast";
import { fitSaleModel, type Bookings, type SaleModel } from "../forecasting/on-sale";
import type { SalesDay } from "../history/sales-day";

/** A day's demand by station pair, as it was expected before any booking came. */
export interface Expectation {
  demand: number[];
  /** Absent where the demand is taken as known. */
  variance?: number[];
  /** Fitting it takes time, and only a departure on sale needs it. */
  saleModel: () => SaleModel;
}

/** What a departure had sold at the last word from its reservation system, by station pair. */
export interface Sale extends Bookings {
  /** From the last word until departure. A fraction is part of the way through a day. */
  daysLeft: number;
  /** For a class with buckets: the bookings, some of which may name theirs, or else each bucket's exact sales. */
  inBuckets: { entries: readonly BookingEntry[] } | { sold: number[] };
  /** By segment. */
  strays?: number[];
}

/**
 * All that is known of one class of one train. The server reads it from Postgres, the commands from files, and a backtest
 * as it stood on a past day. A date that is undefined stands for a usual day.
 */
export interface ClassRecord extends Pick<DepartureInputs, "stops" | "fares"> {
  /** The tickets in their buckets, if there are any. All else here is by station pair. */
  bucketed?: Ticket[];
  seatsOn: (date: string | undefined) => number[];
  expectedOn: (date: string | undefined) => Expectation;
  /** Undefined for a departure of which no bookings are known. */
  saleOn?: (date: string) => Sale | undefined;
  limitsOn?: (date: string) => DateLimits | undefined;
}

/** What a forecast and the days that it learned from expect of any date. */
export function expectationsFrom(
  stops: readonly Stop[],
  days: readonly SalesDay[],
  forecast: Forecast,
  editedCurve: BookingCurve | undefined,
): (date: string | undefined) => Expectation {
  let model: SaleModel | undefined;
  const saleModel = (): SaleModel =>
    (model ??= fitSaleModel(stops, ticketsOf(stops), days, forecast.trials, editedCurve));
  return (date) => ({ ...forecast.on(date!), saleModel });
}
