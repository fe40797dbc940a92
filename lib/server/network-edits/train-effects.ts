import { select, type Store } from "../db/database";
import { effect } from "../operation/removal";

/** What goes with these trains, apart from what one import brought. */
export async function effectsOfDeleting(
  store: Store,
  trainIds: number[],
  apartFromImport = 0,
): Promise<string[]> {
  const daysIn = (table: string): string =>
    `(SELECT count(DISTINCT ("trainId", date))::int FROM "${table}" JOIN "TrainClass" c ON c.id = "classId" WHERE "trainId" = ANY($1) AND "importId" <> $2)`;
  const [counts] = await select<
    Record<
      | "demand"
      | "bookings"
      | "seats"
      | "fares"
      | "buckets"
      | "plans"
      | "inForce"
      | "policies"
      | "limits"
      | "adjustments"
      | "events"
      | "borrowers",
      number
    >
  >(
    store,
    `SELECT ${daysIn("Demand")} AS demand, ${daysIn("DatedSeats")} AS seats,
       (SELECT count(DISTINCT ("trainId", date))::int FROM "BookingAccount" a JOIN "TrainClass" c ON c.id = "classId"
        WHERE "trainId" = ANY($1) AND NOT "isSettled" AND (EXISTS (SELECT FROM "BookingTotals" WHERE "accountId" = a.id AND "importId" IS DISTINCT FROM $2)
          OR EXISTS (SELECT FROM "BookingEvent" WHERE "accountId" = a.id AND "importId" IS DISTINCT FROM $2))) AS bookings,
       (SELECT count(DISTINCT ("trainId", "className", "originId", "destinationId"))::int FROM "Fare" WHERE "trainId" = ANY($1) AND "importId" <> $2) AS fares,
       (SELECT count(DISTINCT "classId")::int FROM "ClassBuckets" JOIN "TrainClass" c ON c.id = "classId" WHERE "trainId" = ANY($1) AND "importId" <> $2) AS buckets,
       (SELECT count(*)::int FROM "Plan" JOIN "TrainClass" c ON c.id = "classId" WHERE "trainId" = ANY($1)) AS plans,
       (SELECT count(*)::int FROM "Plan" JOIN "TrainClass" c ON c.id = "classId" WHERE "trainId" = ANY($1) AND status = 'published') AS "inForce",
       (SELECT count(*)::int FROM "Policy" JOIN "TrainClass" c ON c.id = "classId" WHERE "trainId" = ANY($1)) AS policies,
       (SELECT count(*)::int FROM "DateLimits" JOIN "TrainClass" c ON c.id = "classId" WHERE "trainId" = ANY($1)) AS limits,
       (SELECT count(*)::int FROM "Adjustment" JOIN "TrainClass" c ON c.id = "classId" WHERE "trainId" = ANY($1)) AS adjustments,
       (SELECT count(*)::int FROM "Event" WHERE "trainId" = ANY($1)) AS events,
       (SELECT count(*)::int FROM "Borrowing" WHERE "similarTrainId" = ANY($1) AND "trainId" <> ALL($1)) AS borrowers`,
    [trainIds, apartFromImport],
  );
  const { demand, bookings, seats, fares, plans, inForce, policies, limits, adjustments, events, borrowers } =
    counts!;
  return [
    ...effect(demand, "day", "days", "of demand will be deleted."),
    ...effect(bookings, "day", "days", "of bookings will be deleted."),
    ...effect(seats, "day", "days", "of seats by date will be deleted."),
    ...effect(fares, "fare", "fares", "will be deleted."),
    ...effect(counts!.buckets, "class", "classes", "of buckets will be deleted."),
    ...effect(adjustments, "forecast adjustment", "forecast adjustments", "will be deleted."),
    ...effect(events, "event", "events", "of its own will be deleted."),
    ...effect(borrowers, "other train", "other trains", "will no longer borrow its history."),
    ...effect(policies, "saved policy", "saved policies", "will be deleted."),
    ...effect(limits, "date", "dates", "of limits will be deleted."),
    ...effect(inForce, "plan", "plans", "in force will be withdrawn, and the feed will close sales."),
    ...effect(plans, "saved plan", "saved plans", "will be kept."),
  ];
}
