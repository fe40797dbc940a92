import { sum, zeros } from "@/lib/collections";
import { distanceKm, type Stop, type Ticket } from "@/lib/rail/network/line";
import { ticketsOf } from "@/lib/rail/network/tickets";
import type { SalesDay } from "../history/sales-day";
import { learnCurve, LEARNED_DAYS, MAX_DAYS_BEFORE, shareBookedBy, type BookingCurve } from "./booking-curve";

/** Trips are grouped by their share of the route, up to each of these. */
export const TRIP_BANDS = [0.15, 0.3, 0.45, 0.6, 1];

// Where nothing is known, trips book as they did on one real route, where those of hours booked far earlier than one of
// half an hour. Each figure is the share booked at least so many days ahead. A trip is like the long ones from 60% of its route.
const ASSUMED_DAYS = [90, 30, 21, 14, 10, 7, 5, 3, 2];
const LONG_TRIPS = [0, 0.24, 0.38, 0.53, 0.64, 0.75, 0.83, 0.92, 0.96];
const SHORT_TRIPS = [0, 0.04, 0.07, 0.12, 0.17, 0.25, 0.34, 0.5, 0.63];
const LONG_FROM = 0.6;

/** What the whole train shows of a band counts as this many of its own bookings. */
const POOLED_BOOKINGS = 100;
/** Habits change, so curves are learned from this many of the last departures that have booking dates. */
export const LEARNED_DEPARTURES = 120;

export interface TripCurves {
  source: "edited" | "learned" | "assumed";
  /** One for each of `TRIP_BANDS`. */
  bands: BookingCurve[];
  /** By ticket. */
  bandOf: number[];
}

type Booked = Pick<SalesDay, "passengers" | "bookedAhead" | "log">;

/** In km where all stops have them, and otherwise in segments. */
function shareOfRoute(stops: readonly Stop[]): (ticket: Ticket) => number {
  const route = { from: 0, to: stops.length - 1 };
  const km = stops.every((stop) => stop.km !== null) ? distanceKm(stops, route) : null;
  return (ticket) => (km ? distanceKm(stops, ticket)! / km : (ticket.to - ticket.from) / route.to);
}

function bandsOf(stops: readonly Stop[], tickets: readonly Ticket[], ends: readonly number[]): number[] {
  const shareOf = shareOfRoute(stops);
  return tickets.map((ticket) => ends.findIndex((most) => Math.min(1, shareOf(ticket)) <= most + 1e-9));
}

/** Curves as the API states them: only those of the bands that have a ticket. */
export function curvesOnStops(
  stops: readonly Stop[],
  stated: readonly { upToShareOfRoute: number; points: BookingCurve }[],
  source: TripCurves["source"],
): TripCurves {
  return {
    source,
    bands: stated.map(({ points }) => points),
    bandOf: bandsOf(
      stops,
      ticketsOf(stops),
      stated.map(({ upToShareOfRoute }) => upToShareOfRoute),
    ),
  };
}

function assumedCurve(band: number): BookingCurve {
  const middle = ((TRIP_BANDS[band - 1] ?? 0) + TRIP_BANDS[band]!) / 2;
  const long = Math.min(1, middle / LONG_FROM);
  return ASSUMED_DAYS.map((days, point) => ({
    daysBefore: days - 1,
    share: long * LONG_TRIPS[point]! + (1 - long) * SHORT_TRIPS[point]!,
  }));
}

/**
 * A booking curve for each length of trip: the planner's one curve, or else those learned from the days that have booking
 * dates, or else the assumed ones. A band with few bookings leans on the assumed curve, moved as the whole train's is.
 */
export function tripCurves(
  stops: readonly Stop[],
  tickets: readonly Ticket[],
  history: readonly Booked[],
  edited?: BookingCurve,
): TripCurves {
  const bandOf = bandsOf(stops, tickets, TRIP_BANDS);
  if (edited) return { source: "edited", bands: TRIP_BANDS.map(() => edited), bandOf };
  const assumed = TRIP_BANDS.map((_, band) => assumedCurve(band));
  const days = history.filter(({ bookedAhead }) => bookedAhead?.length).slice(-LEARNED_DEPARTURES);
  const whole = learnCurve(days.map(({ bookedAhead }) => bookedAhead!));
  if (!whole) return { source: "assumed", bands: assumed, bandOf };

  const passengers = zeros(TRIP_BANDS.length);
  const ahead = TRIP_BANDS.map(() => zeros(MAX_DAYS_BEFORE + 1));
  for (const day of days) {
    for (let ticket = 0; ticket < bandOf.length; ticket++)
      passengers[bandOf[ticket]!]! += day.passengers[ticket]! || 0;
    const { tickets: logged = [], daysAhead = [], counts = [] } = day.log ?? {};
    for (let entry = 0; entry < logged.length; entry++)
      ahead[bandOf[logged[entry]!]!]![daysAhead[entry]!]! += counts[entry]!;
  }
  const assumedOverall = (daysBefore: number): number =>
    sum(assumed.map((curve, band) => passengers[band]! * shareBookedBy(curve, daysBefore))) /
    (sum(passengers) || 1);

  const bands = ahead.map((net, band) => {
    // Refunds can outnumber the sales of a day, but requests made stay made.
    const booked = net.map((count) => Math.max(0, count));
    const total = sum(booked);
    let reached = 0;
    return LEARNED_DAYS.map((daysBefore) => {
      const pooled = movedAs(
        shareBookedBy(assumed[band]!, daysBefore),
        assumedOverall(daysBefore),
        shareBookedBy(whole, daysBefore),
      );
      reached = Math.max(
        reached,
        (sum(booked.slice(daysBefore + 1)) + POOLED_BOOKINGS * pooled) / (total + POOLED_BOOKINGS),
      );
      return { daysBefore, share: reached };
    });
  });
  return { source: "learned", bands, bandOf };
}

/** A share moved by the same odds as another has. Unlike a sum, that keeps it between 0 and 1. */
function movedAs(share: number, from: number, to: number): number {
  const [booked, toCome] = [share * to * (1 - from), (1 - share) * (1 - to) * from];
  return booked + toCome > 0 ? booked / (booked + toCome) : to;
}

/** By ticket, the share of its requests that has come when the day `daysBefore` departure begins. */
export function sharesBookedBy({ bands, bandOf }: TripCurves, daysBefore: number): number[] {
  const shares = bands.map((curve) => shareBookedBy(curve, daysBefore));
  return bandOf.map((band) => shares[band]!);
}
