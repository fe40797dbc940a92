import { ASSUMED_CURVE, learnCurve, type BookingCurve } from "@/lib/rail/booking-curve";
import { select, type Store } from "../database";

/** Habits change, so a curve is learned from this many of the last departures that have booking dates. */
const LEARNED_DEPARTURES = 365;

export interface CurveInUse {
  points: BookingCurve;
  source: "edited" | "learned" | "assumed";
}

/** A class's booking curve: the planner's, or else its own sales' up to a date, or else the assumed one. */
export async function loadBookingCurve(
  store: Store,
  classId: number,
  until = "infinity",
): Promise<CurveInUse> {
  const edited = await store.db.bookingCurve.findUnique({ where: { classId } });
  if (edited) return { points: edited.points as unknown as BookingCurve, source: "edited" };
  const days = await select<{ counts: number[] }>(
    store,
    `SELECT to_json(d."bookedAhead") AS counts FROM current_demand c JOIN "Demand" d USING (id)
     WHERE c."classId" = $1 AND c.date <= $2 AND cardinality(d."bookedAhead") > 0 ORDER BY c.date DESC LIMIT $3`,
    [classId, until, LEARNED_DEPARTURES],
  );
  const learned = learnCurve(days.map(({ counts }) => counts));
  return learned ? { points: learned, source: "learned" } : { points: ASSUMED_CURVE, source: "assumed" };
}
