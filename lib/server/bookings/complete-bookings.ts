import type { BookingEntry } from "@/lib/demand/bookings/tally-bookings";
import { select, type Store } from "../db/database";

/** Bookings that were last heard of earlier than this before departure are only a part of its sales. */
const COMPLETE_DAYS = 1;
/** How a departure's bookings were heard of, before and after it left. */
interface Hearing {
  /** Totals came on its last days or later, or it is sent as events and events for its class came on those days. */
  wasHeardToTheEnd: boolean;
  /** All of them came after it had left, as in a file of past bookings. */
  cameAfterwards: boolean;
}

export async function loadHearings(
  store: Store,
  accountIds: readonly number[],
): Promise<Map<number, Hearing>> {
  const rows = await select<Hearing & { id: number }>(
    store,
    `SELECT id, least((SELECT min("heardOn") FROM "BookingTotals" WHERE "accountId" = a.id),
         (SELECT min("heardOn") FROM "BookingEvent" WHERE "accountId" = a.id)) > date AS "cameAfterwards",
       EXISTS (SELECT FROM "BookingTotals" WHERE "accountId" = a.id AND "heardOn" >= date - $2::int)
       OR "eventsHeardOn" IS NOT NULL AND EXISTS (
         SELECT FROM "BookingAccount" other JOIN "BookingEvent" e ON e."accountId" = other.id
         WHERE other."classId" = a."classId" AND other."eventsHeardOn" >= a.date - $2::int AND e."heardOn" <= other.date
           AND e."heardOn" BETWEEN a.date - $2::int AND a.date) AS "wasHeardToTheEnd"
     FROM "BookingAccount" a WHERE id = ANY($1)`,
    [accountIds, COMPLETE_DAYS],
  );
  return new Map(rows.map(({ id, ...hearing }) => [id, hearing]));
}

/** Events that come after departure complete its bookings only if they are sales of its last days. A refund says nothing of those. */
export function isComplete(entries: readonly BookingEntry[], hearing: Hearing): boolean {
  return (
    hearing.wasHeardToTheEnd ||
    entries.some(
      ({ passengers, daysAhead }) =>
        passengers > 0 && (hearing.cameAfterwards || (daysAhead ?? Infinity) <= COMPLETE_DAYS),
    )
  );
}
