import type { z } from "zod";
import { ASSUMED_CURVE, learnCurve } from "@/lib/demand/bookings/booking-curve";
import { curvePointsResult, type curveResult } from "@/lib/schemas/results/policies";
import { select, type Store } from "../db/database";

/** Habits change, so a curve is learned from this many of the last departures that have booking dates. */
const LEARNED_DEPARTURES = 365;

/** A class's booking curve: the planner's, or else its own sales' up to a date, or else the assumed one. */
export async function loadBookingCurve(
  store: Store,
  classId: number,
  until = "infinity",
): Promise<z.output<typeof curveResult>> {
  const edited = await store.db.bookingCurve.findUnique({ where: { classId } });
  if (edited) return { points: curvePointsResult.parse(edited.points), source: "edited" };
  const days = await select<{ counts: number[] }>(
    store,
    `SELECT to_json(d."bookedAhead") AS counts FROM current_demand c JOIN "Demand" d USING (id)
     WHERE c."classId" = $1 AND c.date <= $2 AND cardinality(d."bookedAhead") > 0 ORDER BY c.date DESC LIMIT $3`,
    [classId, until, LEARNED_DEPARTURES],
  );
  const learned = learnCurve(days.map(({ counts }) => counts));
  return learned ? { points: learned, source: "learned" } : { points: ASSUMED_CURVE, source: "assumed" };
}
