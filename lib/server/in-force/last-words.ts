import type { FeedEvent } from "@/lib/schemas/results/feed";
import { select, type Store } from "../db/database";

/** What the feed last said of one name and date. A poller holds exactly these. */
export interface LastWord {
  id: number;
  event: FeedEvent;
  planId: number;
  /** The date of that plan, which is null if the departure falls back on the plan for any day. */
  planDate: string | null;
  replacedId: number | null;
  trainId: number | null;
  classId: number | null;
  trainName: string;
  className: string;
  date: string | null;
  seats: number[];
}

/** Of these trains, or all, and of anything that went by one of these names. */
export function loadLastWords(
  store: Store,
  trainIds: readonly number[] | undefined,
  names: readonly string[],
  since = "-infinity",
): Promise<LastWord[]> {
  return select<LastWord>(
    store,
    `SELECT u.id, event, "planId", p.date::text AS "planDate", "replacedId", "trainId", u."classId", u."trainName", u."className",
       u.date::text, u.seats
     FROM "Publication" u JOIN "Plan" p ON p.id = "planId"
     WHERE "isLatest" AND ($1::int[] IS NULL OR "trainId" = ANY($1) OR u."trainName" = ANY($2))
       AND (u.date IS NULL OR u.date >= $3) ORDER BY u.id`,
    [trainIds, names, since],
  );
}
