import type { z } from "zod";
import { ASSUMED_CURVE, learnCurve, type BookingCurve } from "@/lib/demand/bookings/booking-curve";
import { tripCurves, type TripCurves } from "@/lib/demand/bookings/trip-curves";
import type { Stop } from "@/lib/rail/network/line";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { curvePointsResult, type curveResult } from "@/lib/schemas/results/policies";
import { select, type Store } from "../db/database";
import { loadBookedDays } from "../demand/history";

/** Habits change, so the one curve for all trips is learned from this many of the last departures that have booking dates. */
const CURVE_DEPARTURES = 365;

/** A class's booking curve: the planner's, or else its own sales' up to a date, or else the assumed one. */
export async function loadBookingCurve(
  store: Store,
  classId: number,
  until = "infinity",
): Promise<z.output<typeof curveResult>> {
  const edited = await loadEditedCurve(store, classId);
  if (edited) return { points: edited, source: "edited" };
  const days = await select<{ counts: number[] }>(
    store,
    `SELECT to_json(d."bookedAhead") AS counts FROM current_demand c JOIN "Demand" d USING (id)
     WHERE c."classId" = $1 AND c.date <= $2 AND cardinality(d."bookedAhead") > 0 ORDER BY c.date DESC LIMIT $3`,
    [classId, until, CURVE_DEPARTURES],
  );
  const learned = learnCurve(days.map(({ counts }) => counts));
  return learned ? { points: learned, source: "learned" } : { points: ASSUMED_CURVE, source: "assumed" };
}

export async function loadEditedCurve(store: Store, classId: number): Promise<BookingCurve | undefined> {
  const [edited] = await select<{ points: unknown }>(
    store,
    `SELECT points FROM "BookingCurve" WHERE "classId" = $1`,
    [classId],
  );
  return edited ? curvePointsResult.parse(edited.points) : undefined;
}

/** A class's curves by length of trip, on these stops. */
export async function loadTripCurves(
  store: Store,
  classId: number | null,
  stops: readonly Stop[],
): Promise<TripCurves> {
  const tickets = ticketsOf(stops);
  if (classId === null) return tripCurves(stops, tickets, []);
  return tripCurves(
    stops,
    tickets,
    await loadBookedDays(store, classId, stops),
    await loadEditedCurve(store, classId),
  );
}
