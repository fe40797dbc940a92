import type { PlanFilter } from "@/lib/schemas/plans";
import { select, type Snapshot, type Store } from "../db/database";
import { PLANS, TRAIN_NAME } from "./stored-plan";

/** For each class and date, the id of the published plan: its own, or else the one for any day. */
export async function plansInForce(
  store: Store,
  departures: readonly { classId: number; date: string | null }[],
): Promise<(number | null)[]> {
  const rows = await select<{ id: number | null }>(
    store,
    `SELECT coalesce(
       (SELECT id FROM "Plan" WHERE status = 'published' AND "classId" = class AND date = day),
       (SELECT id FROM "Plan" WHERE status = 'published' AND "classId" = class AND date IS NULL)) AS id
     FROM unnest($1::int[], $2::date[]) WITH ORDINALITY wanted (class, day, place) ORDER BY place`,
    [departures.map(({ classId }) => classId), departures.map(({ date }) => date)],
  );
  return rows.map(({ id }) => id);
}

/** A query for the plans in force that a run would have made again, and so counts as its own. */
export const keptByRun = (runId: string): string =>
  `SELECT jsonb_array_elements_text(result -> 'unchanged')::int AS id FROM "Job" WHERE "runId" = ${runId}`;

/** An SQL condition on `PLANS`, with its values. */
export function planCondition(
  { status, trainId, runId, from, to }: PlanFilter,
  search = "",
): [string, unknown[]] {
  return [
    `($1::text IS NULL OR status = $1) AND ($2::int IS NULL OR c."trainId" = $2) AND (date IS NULL OR date BETWEEN $3 AND $4)
     AND ($5 = '' OR strpos(lower(p.name || ' ' || ${TRAIN_NAME}), lower($5)) > 0) AND ($6::int IS NULL OR "runId" = $6 OR p.id IN (${keptByRun("$6")}))`,
    [status, trainId, from ?? "-infinity", to ?? "infinity", search, runId],
  ];
}

/** The trains whose controls in the feed name one of these stations: under a plan in force, or first come since one was withdrawn. */
export async function trainsPlannedThrough(
  store: Snapshot,
  stationIds: readonly string[],
): Promise<number[]> {
  const rows = await select<{ trainId: number }>(
    store,
    `SELECT DISTINCT c."trainId" FROM ${PLANS} WHERE status = 'published' AND "basisHash" IN (SELECT hash FROM basis_stops WHERE id = ANY($1))
     UNION SELECT t.id FROM "Train" t JOIN "Route" r ON r.id = t."routeId" JOIN "RouteStop" s USING ("revisionId")
     WHERE s."stationId"::text = ANY($1::text[]) AND EXISTS (
       SELECT FROM "Publication" WHERE "trainId" = t.id AND "isLatest" AND event = 'withdrawn' AND coalesce(date, $2) >= $2)`,
    [stationIds, store.clock.today],
  );
  return rows.map(({ trainId }) => trainId);
}

/**
 * An SQL condition on a plan `p`: its departure had left before the day given, and was on sale through the feed. What it had
 * in force then stays. A past date of which the feed never told can still be planned and published, as a record.
 */
export const hasLeft = (today: string): string =>
  `(p.date < ${today} AND EXISTS (SELECT FROM "Publication" told WHERE told."classId" = p."classId"
     AND (told.date = p.date OR told.date IS NULL) AND told."toldOn" <= p.date))`;

export async function plansThatHaveLeft(store: Snapshot, ids: readonly number[]): Promise<Set<number>> {
  const rows = await select<{ id: number }>(
    store,
    `SELECT id FROM "Plan" p WHERE id = ANY($1) AND ${hasLeft("$2")}`,
    [ids, store.clock.today],
  );
  return new Set(rows.map(({ id }) => id));
}
