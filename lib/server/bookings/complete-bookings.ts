import { select, type Store } from "../db/database";
import type { BookingAccount } from "./load-bookings";

/** Bookings that were last heard of earlier than this before departure are only a part of its sales. */
const COMPLETE_DAYS = 1;
/** How a departure's bookings were heard of, before and after it left. */
interface Hearing {
  /** Totals came on its last days or later, or its last word was an event and events for its class came on those days. */
  wasHeardToTheEnd: boolean;
  /** All of them came after it had left, as in a file of past bookings. */
  cameAfterwards: boolean;
}

export async function loadHearings(
  store: Store,
  classId: number,
  dates: readonly string[],
): Promise<Map<string, Hearing>> {
  const rows = await select<Hearing & { date: string }>(
    store,
    `SELECT date::text, min("heardOn") > date AS "cameAfterwards", bool_or("isTotals" AND "heardOn" >= date - $3::int)
       OR (array_agg(NOT "isTotals" ORDER BY id DESC) FILTER (WHERE "heardOn" <= date))[1] IS TRUE AND EXISTS (
         SELECT FROM "BookingBatch" e WHERE e."classId" = $1 AND NOT e."isTotals" AND e."heardOn" <= e.date
           AND e."heardOn" BETWEEN b.date - $3::int AND b.date) AS "wasHeardToTheEnd"
     FROM "BookingBatch" b WHERE "classId" = $1 AND date = ANY($2) AND "formerClass" IS NULL GROUP BY date`,
    [classId, dates, COMPLETE_DAYS],
  );
  return new Map(rows.map(({ date, ...hearing }) => [date, hearing]));
}

/** Events that come after departure complete its bookings only if they are sales of its last days. A refund says nothing of those. */
export function isComplete({ ledger }: BookingAccount, hearing: Hearing | undefined): boolean {
  if (!hearing || hearing.wasHeardToTheEnd) return hearing !== undefined;
  return ledger.entries.some(
    ({ passengers, daysAhead }) =>
      passengers > 0 && (hearing.cameAfterwards || (daysAhead ?? Infinity) <= COMPLETE_DAYS),
  );
}
