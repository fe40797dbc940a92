import { entryOf } from "@/lib/collections";
import type { SalesDay } from "@/lib/demand/history/sales-day";
import { sellAlike } from "@/lib/rail/network/line";
import { select, type Store } from "../db/database";
import { loadHistory } from "../demand/history";
import { stopsHash } from "../network/revisions";
import { ITEM_COLUMNS, ITEMS, putsDatedPlan, type StoredItem } from "./feed-items";
import { loadOffers, type Offer } from "./offers";
import { loadPlans, type StoredPlan } from "./stored-plan";

export type PlannedItem = StoredItem & { firstId: number };

/** Only what the feed had told by the end of its day counts, so a plan that was made in hindsight never does. */
const ON_TIME = `FROM "Publication" WHERE "classId" = d."classId" AND date = d.date AND "toldOn" <= date`;

/** The departures that left with a plan for their date, by train, class and date. */
export function findPlannedDays(
  store: Store,
  { from, to, trainId, classId }: { from: string; to: string; trainId?: number; classId?: number },
): Promise<PlannedItem[]> {
  return select<PlannedItem>(
    store,
    `SELECT ${ITEM_COLUMNS}, (SELECT "planId" ${ON_TIME} AND ${putsDatedPlan(`"Publication"`)} ORDER BY id LIMIT 1) AS "firstId"
     FROM (SELECT DISTINCT "classId", date FROM "Plan" WHERE status <> 'draft' AND date BETWEEN $1 AND $2 AND ($4::int IS NULL OR "classId" = $4)) d
     JOIN "TrainClass" c ON c.id = d."classId" JOIN (${ITEMS}) ON u.id = (SELECT max(id) ${ON_TIME} AND event <> 'renamed')
     WHERE u.event = 'published' AND p.date IS NOT NULL AND ($3::int IS NULL OR c."trainId" = $3) ORDER BY c."trainId", c.id, d.date`,
    [from, to, trainId, classId],
  );
}

export interface PlannedDay {
  /** As it was last on sale. */
  plan: Offer;
  /** The first plan for its date that has the same stops. Its demand is what was expected. */
  first: Pick<StoredPlan, "inputs">;
  /** On the plan's stops. Undefined if they have not been loaded. */
  sales: SalesDay | undefined;
}

/** For items of one class, in order of date. */
export async function loadPlannedDays(
  store: Store,
  items: readonly PlannedItem[],
  { withVariance = false } = {},
): Promise<PlannedDay[]> {
  if (items.length === 0) return [];
  const plans = await loadOffers(store, items, { withVariance });
  const firsts = await loadPlans(
    store,
    items.map(({ firstId }) => firstId),
    { withVariance },
  );
  const period = { from: plans[0]!.date!, to: plans.at(-1)!.date! };
  const histories = new Map<string, Promise<SalesDay[]>>();
  const days: PlannedDay[] = [];
  for (const [place, plan] of plans.entries()) {
    const [{ stops }, first] = [plan.inputs, firsts[place]];
    const history = await entryOf(histories, stopsHash(stops), () =>
      loadHistory(store, items[0]!.classId!, stops, period),
    );
    days.push({
      plan,
      first: first && sellAlike(first.inputs.stops, stops) ? first : plan,
      sales: history.find(({ date }) => date === plan.date),
    });
  }
  return days;
}
