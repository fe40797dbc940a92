import type { FeedEvent } from "@/lib/schemas/results/feed";
import { select, type Store } from "../db/database";

/** An item of the feed, as it is stored: what holds from then on for a train, class and date. */
export interface StoredItem {
  id: number;
  event: FeedEvent;
  /** The plan that holds, or else the last that did. */
  planId: number;
  /** The date of that plan, which is null if the departure falls back on the plan for any day. */
  planDate: string | null;
  replacedId: number | null;
  trainId: number | null;
  classId: number | null;
  trainName: string;
  className: string;
  date: string | null;
  /** For a departure with no plan: its seats and stops. */
  seats: number[];
  stops: unknown;
  cutId: number | null;
  lapsesOn: string | null;
  lapsedCeilings: number[];
  /** A hash of all but the sales that its controls were last fitted to. */
  fittedTo: string | null;
}

/** The columns of a `StoredItem`, from `ITEMS`. */
export const ITEM_COLUMNS = `u.id, u.event, u."planId", p.date::text AS "planDate", u."replacedId", u."trainId", u."classId", u."trainName",
  u."className", u.date::text, u.seats, u.stops, u."cutId", u."lapsesOn"::text, u."lapsedCeilings", u."fittedTo"`;
export const ITEMS = `"Publication" u JOIN "Plan" p ON p.id = u."planId"`;

/**
 * By date, the item that holds for each of a class's departures that has one: the date's own, or else the one for any day.
 * A departure that has left keeps the one for any day that it had then.
 */
export async function itemsOn<Day extends string | null>(
  store: Store,
  classId: number,
  dates: readonly Day[],
): Promise<Map<Day, StoredItem>> {
  const latest = (condition: string): string =>
    `(SELECT max(id) FROM "Publication" WHERE "classId" = $1 AND event <> 'renamed' AND ${condition})`;
  const rows = await select<StoredItem & { day: Day }>(
    store,
    `SELECT day::text, ${ITEM_COLUMNS} FROM unnest($2::date[]) day JOIN (${ITEMS})
     ON u.id = coalesce(${latest("date = day")}, ${latest(`date IS NULL AND "toldOn" <= coalesce(day, 'infinity')`)})`,
    [classId, dates],
  );
  return new Map(rows.map(({ day, ...item }) => [day, item]));
}

/** The feed's last word on each name and date, which is what a poller holds: of these trains, or all, and of anything that went by these names. */
export function loadLastWords(
  store: Store,
  trainIds: readonly number[] | undefined,
  names: readonly string[],
  { first, last }: Record<"first" | "last", string | null>,
): Promise<StoredItem[]> {
  return select<StoredItem>(
    store,
    `SELECT ${ITEM_COLUMNS} FROM ${ITEMS}
     WHERE "isLatest" AND ($1::int[] IS NULL OR "trainId" = ANY($1) OR u."trainName" = ANY($2))
       AND (u.date IS NULL OR u.date BETWEEN $3 AND $4) ORDER BY u.id`,
    [trainIds, names, first ?? "-infinity", last ?? "infinity"],
  );
}

/** A condition on a feed item: it put a plan for that very date in force. Results judge the forecast of the first such. */
export const putsDatedPlan = (item: string): string =>
  `${item}.event = 'published' AND EXISTS (SELECT FROM "Plan" dated WHERE dated.id = ${item}."planId" AND dated.date IS NOT NULL)`;
