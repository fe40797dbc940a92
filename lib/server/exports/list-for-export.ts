import type { PlanFilter } from "@/lib/schemas/plans";
import { select, type Store } from "../db/database";
import { ITEM_COLUMNS, ITEMS, type StoredItem } from "../stored-plans/feed-items";
import { planCondition } from "../stored-plans/find-plans";
import { loadOffers, type Offer } from "../stored-plans/offers";
import { loadPlans, PLANS, TRAIN_NAME, type StoredPlan } from "../stored-plans/stored-plan";

export interface Listed {
  id: number;
  size: number;
  hasBuckets: boolean;
  /** Set where the feed has more to say than the plan: it is cut or will lapse, or the departure has no plan or does not run. */
  item: StoredItem | null;
}

/**
 * The plans that match, in the file's order. With a plan for any day that is in force come the dates on which it has been cut. All
 * that is in force also has the departures that do not run, and those with limits or stray tickets but no plan.
 */
export function listForExport(
  store: Store,
  filter: PlanFilter & { search: string },
  ids: readonly number[] | undefined,
): Promise<Listed[]> {
  const [condition, values] = planCondition(filter, filter.search);
  const [wanted, isAllInForce] = [`$${values.length + 1}`, `$${values.length + 2}`];
  return select<Listed>(
    store,
    `WITH matching AS (
       SELECT p.id, ${TRAIN_NAME} AS train, p.date, p."classId", status FROM ${PLANS} WHERE ${condition} AND (${wanted}::int[] IS NULL OR p.id = ANY(${wanted}))),
     listed AS (
       SELECT m.id, train, m.date, m."classId", u.id AS "itemId" FROM matching m
       LEFT JOIN "Publication" u ON u."planId" = m.id AND status = 'published' AND "isLatest" AND event = 'published'
         AND u.date IS NOT DISTINCT FROM m.date AND ("cutId" IS NOT NULL OR "lapsesOn" IS NOT NULL)
       UNION ALL
       SELECT "planId", "trainName", date, "classId", id FROM "Publication"
       WHERE "isLatest" AND ($2::int IS NULL OR "trainId" = $2)
         AND (strpos(lower("trainName"), lower($5)) > 0 OR "planId" IN (SELECT id FROM matching)) AND (date BETWEEN $3 AND $4 OR date IS NULL AND event = 'withdrawn') AND CASE event
         WHEN 'published' THEN "cutId" IS NOT NULL AND date IS NOT NULL AND "planId" IN (
           SELECT id FROM matching WHERE date IS NULL AND status = 'published'
           UNION ALL SELECT id FROM "Plan" usual WHERE ${isAllInForce} AND usual.id = "planId" AND usual.date IS NULL)
         ELSE ${isAllInForce} AND (event = 'cancelled' OR "cutId" IS NOT NULL) END)
     SELECT l.id, cardinality(own.seats) * cardinality(own.seats) / 2 + 1 AS size,
       coalesce((SELECT k."basisHash" FROM "Publication" u JOIN "Cut" k ON k.id = "cutId" WHERE u.id = "itemId"), own."basisHash")
         IN (SELECT hash FROM "PlanBasis" WHERE "hasBuckets") AS "hasBuckets",
       (SELECT to_json(item) FROM (SELECT ${ITEM_COLUMNS} FROM ${ITEMS} WHERE u.id = "itemId") item) AS item
     FROM listed l JOIN "Plan" own USING (id) ORDER BY train, l.date NULLS FIRST, l."classId", l.id`,
    [...values, ids, filter.status === "published" && !ids && !filter.runId],
  );
}

export async function loadListed(
  source: Store,
  batch: readonly Listed[],
  withVariance: boolean,
): Promise<(StoredPlan | Offer)[]> {
  const plans = await loadPlans(
    source,
    batch.flatMap(({ id, item }) => (item ? [] : id)),
    { withVariance },
  );
  const offers = await loadOffers(
    source,
    batch.flatMap(({ item }) => item ?? []),
    { withVariance },
  );
  return batch.map(({ item }) => (item ? offers : plans).shift()!);
}
