import { entryOf, zeros } from "@/lib/collections";
import type { DepartureInputs } from "@/lib/rail/network/departure-inputs";
import type { Stop, Ticket } from "@/lib/rail/network/line";
import { LEARNED_DAYS, type BookingCurve } from "../bookings/booking-curve";
import { sharesBookedBy, tripCurves, type TripCurves } from "../bookings/trip-curves";
import type { SalesDay } from "../history/sales-day";
import { scaledVariance } from "./adjust";
import type { DayForecast } from "./forecast";
import { demandToCome, fitPickup, type PickupTrial, type PickupWeights } from "./pickup";
import type { Trial } from "./rolling-origin";

/** A departure's bookings so far, by ticket, net of cancellations. */
export interface Bookings {
  sold: number[];
  waitlisted: number[];
  /** Set for the tickets whose sale has been stopped by a ceiling or a full segment. */
  wasClosed?: ArrayLike<number | boolean>;
}

/** What a class's past tells of how its departures sell. */
export interface SaleModel {
  curves: TripCurves;
  weightsAt: (daysBefore: number) => PickupWeights;
  /** The bookings, and the demand that is still to come when the day `daysBefore` departure begins. A fraction is part of the way through a day. */
  demandOf: (
    forecast: DayForecast,
    bookings: Bookings,
    daysBefore: number,
  ) => Required<Pick<DepartureInputs, "demand" | "variance" | "sold" | "daysBefore">>;
}

/** `trials` are the forecast's own, made without sight of their days. */
export function fitSaleModel(
  stops: readonly Stop[],
  tickets: readonly Ticket[],
  history: readonly SalesDay[],
  trials: readonly Trial[],
  edited?: BookingCurve,
): SaleModel {
  const curves = tripCurves(stops, tickets, history, edited);
  const logs = new Map(history.map(({ date, log }) => [date, log]));
  const logged = trials.flatMap(({ day, demand }): PickupTrial[] => {
    const log = logs.get(day.date);
    return log ? [{ forecast: demand, log, soldOut: day.soldOut }] : [];
  });
  const fitted = new Map<number, PickupWeights>();
  return saleModelOf(tickets, curves, (point) =>
    entryOf(fitted, point, () => fitPickup(tickets, curves, logged, LEARNED_DAYS[point]!)),
  );
}

/** `weightsOf` gives the weights for each of `LEARNED_DAYS`, by its index. */
export function saleModelOf(
  tickets: readonly Ticket[],
  curves: TripCurves,
  weightsOf: (point: number) => PickupWeights,
): SaleModel {
  // Weights change slowly with the day, so the far ones share a fit.
  const weightsAt = (daysBefore: number): PickupWeights =>
    weightsOf(
      Math.max(
        0,
        LEARNED_DAYS.findLastIndex((days) => days >= daysBefore),
      ),
    );
  return {
    curves,
    weightsAt,
    demandOf({ demand, variance }, { sold, waitlisted, wasClosed }, daysBefore) {
      const asked = sold.map((count, ticket) => count + waitlisted[ticket]!);
      // A waiting list shows the demand that a closure held back.
      const isClosed = (ticket: number): boolean => Boolean(wasClosed?.[ticket]) && waitlisted[ticket] === 0;
      const toCome = demandToCome(
        tickets,
        demand,
        sharesBookedBy(curves, daysBefore),
        asked,
        weightsAt(daysBefore),
        isClosed,
      );
      return {
        sold,
        daysBefore: Math.ceil(daysBefore),
        demand: toCome.map((passengers, ticket) => asked[ticket]! + passengers),
        variance: toCome.map((passengers, ticket) =>
          passengers > 0
            ? scaledVariance(demand[ticket]!, variance[ticket]!, passengers / demand[ticket]!)
            : 0,
        ),
      };
    },
  };
}

/** Seats are whole, whatever a file says. */
export function bookingsIn({ passengers, waitlisted, soldOut }: SalesDay): Bookings {
  const bookings = {
    sold: zeros(passengers.length),
    waitlisted: zeros(passengers.length),
    wasClosed: soldOut,
  };
  for (let ticket = 0; ticket < passengers.length; ticket++) {
    bookings.sold[ticket] = Math.round(passengers[ticket]! || 0);
    if (waitlisted) bookings.waitlisted[ticket] = waitlisted[ticket]!;
  }
  return bookings;
}

export const ASSUMED_CURVES_NOTE =
  "Its history has no booking dates, so the demand still to come rests on assumed booking curves, in which long trips book early.";
