import type { DepartureInputs } from "@/lib/rail/network/departure-inputs";
import type { Ticket } from "@/lib/rail/network/line";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { daysBetween } from "@/lib/service-date";
import type { BookingCurve } from "../bookings/booking-curve";
import { asHistory, bookedBefore, tallyBookings, type BookingEntry } from "../bookings/tally-bookings";
import { fitForecast, type ForecastOptions } from "../forecasting/forecast";
import { bookingsIn } from "../forecasting/on-sale";
import { meanDemand, type DatedSales, type SalesDay } from "../history/sales-day";
import { expectationsFrom, type ClassRecord } from "./class-record";

/** One class of one train, with all that files or a program say of it. */
export interface RecordedClass extends Pick<DepartureInputs, "stops" | "seats" | "fares"> {
  bucketed?: Ticket[];
  history: readonly SalesDay[];
  /** By date of departure. */
  bookings: ReadonlyMap<string, readonly BookingEntry[]>;
  forecastOptions: ForecastOptions;
  curve?: BookingCurve;
}

/** Its record when the day `asOf` began, from only what is dated before that. */
export function recordAsOf(recorded: RecordedClass, asOf: string): ClassRecord & { hasDemand: boolean } {
  const { stops, seats, fares, bucketed, bookings } = recorded;
  const pairs = ticketsOf(stops);
  const entriesOn = (date: string): BookingEntry[] => bookedBefore(asOf, date, bookings.get(date) ?? []);

  // The bookings of a departure that has left are its history, until its final sales are given.
  const final = recorded.history.filter((day): day is DatedSales => day.date !== null && day.date < asOf);
  const finalDates = new Set(final.map(({ date }) => date));
  const left = [...bookings.keys()]
    .filter((date) => date < asOf && !finalDates.has(date))
    .map((date) => asHistory(tallyBookings(date, pairs.length, entriesOn(date))));
  const history = [...final, ...left].sort((a, b) => a.date.localeCompare(b.date));

  const forecastOn = expectationsFrom(
    stops,
    history,
    fitForecast(pairs, history, recorded.forecastOptions),
    recorded.curve,
  );
  const undated = recorded.history.find(({ date }) => date === null);
  const usual = history.length === 0 && undated ? meanDemand(pairs.length, [undated]) : undefined;
  return {
    stops,
    fares,
    bucketed,
    hasDemand: history.length > 0 || usual !== undefined,
    seatsOn: () => seats,
    expectedOn: (date) => ({ ...forecastOn(date), ...(usual && { demand: usual, variance: usual }) }),
    saleOn(date) {
      const entries = entriesOn(date);
      if (entries.length === 0) return undefined;
      return {
        ...bookingsIn(tallyBookings(date, pairs.length, entries)),
        daysLeft: daysBetween(asOf, date),
        inBuckets: { entries },
      };
    },
  };
}
