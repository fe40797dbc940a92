import { entryOf, finiteOrNull, groupBy } from "@/lib/collections";
import type { SalesLimits } from "@/lib/demand/history/correct-sales";
import { controlsByPair } from "@/lib/rail/controls/carry-controls";
import { sellAlike } from "@/lib/rail/network/line";
import { stationPair, ticketsOf } from "@/lib/rail/network/tickets";
import { select, type Store } from "../db/database";
import { seatsOn } from "../demand/dated-seats";
import type { StoredClass, StoredTrain } from "../network/trains";
import { byStationPair, loadCurrentQuotas } from "../stored-plans/current-quotas";
import { ITEM_COLUMNS, ITEMS, type StoredItem } from "../stored-plans/feed-items";
import { loadOffers, type Offer } from "../stored-plans/offers";
import type { StoredPlan } from "../stored-plans/stored-plan";

/**
 * The seats and quotas of a class's past days. A day's quotas are those of the plan that was in force during its sale,
 * or else the operator's current quotas. A plan that came later than the day's start, or than its figures, held nothing back.
 */
export async function loadSalesLimits(
  store: Store,
  train: StoredTrain,
  trainClass: StoredClass,
  datedSeats: ReadonlyMap<string, number>,
): Promise<SalesLimits> {
  const { stops } = train;
  const held = await select<StoredItem & { day: string }>(
    store,
    `SELECT d.date::text AS day, ${ITEM_COLUMNS} FROM current_demand d JOIN "Import" i ON i.id = d."importId" JOIN (${ITEMS})
     ON u.id = (SELECT id FROM "Publication"
       WHERE "classId" = $1 AND (date = d.date OR date IS NULL) AND event <> 'renamed' AND "toldOn" < d.date AND at < i."createdAt"
       ORDER BY date NULLS LAST, id DESC LIMIT 1)
     WHERE d."classId" = $1 AND d.date > (SELECT min("toldOn") FROM "Publication" WHERE "classId" = $1) AND u.event = 'published'`,
    [trainClass.id],
  );
  const items = [...groupBy(held, ({ id }) => id).values()];
  const offers = await loadOffers(
    store,
    items.map(([item]) => item!),
    { withDemand: false },
  );
  const offerOn = new Map(
    items.flatMap((days, place) => days.map(({ day }) => [day, offers[place]!] as const)),
  );
  const current = await loadCurrentQuotas(store, trainClass.id);

  let pairs: string[] | undefined;
  function inTicketOrder(byPair: Record<string, number>): number[] {
    pairs ??= ticketsOf(stops).map((ticket) => stationPair(stops, ticket));
    return pairs.map((pair) => byPair[pair] ?? NaN);
  }
  const carried = ({ inputs }: StoredPlan, byTicket: number[]): number[] =>
    sellAlike(inputs.stops, stops) ? byTicket : inTicketOrder(byStationPair(inputs.stops, byTicket));
  const currentQuotas = current ? inTicketOrder(current.quotas) : undefined;
  const planQuotas = new Map<Offer, number[]>();
  return {
    seatsOn: (date) => seatsOn(train, trainClass, datedSeats, date),
    quotasOn(date) {
      const plan = offerOn.get(date);
      if (!plan) return currentQuotas;
      if (plan.terms.selling.ceilings)
        return entryOf(planQuotas, plan, () =>
          carried(
            plan,
            controlsByPair(plan.controls, plan.inputs).ceilings.map(
              (ceiling) => finiteOrNull(ceiling) ?? NaN,
            ),
          ),
        );
      // Under these policies a quota is no ceiling on sales, and a quota of 0 is no closure.
      if (plan.terms.selling.poolOnly || plan.controls.releaseDays !== null) return undefined;
      return entryOf(planQuotas, plan, () =>
        carried(plan, controlsByPair(plan.controls, plan.inputs).quotas),
      );
    },
  };
}
