import { entryOf } from "@/lib/collections";
import type { SalesLimits } from "@/lib/demand/history/correct-sales";
import type { SalesDay } from "@/lib/demand/history/sales-day";
import { stationPair, ticketsOf } from "@/lib/rail/network/tickets";
import { sameSeats } from "@/lib/rail/network/train";
import { select, type Store } from "../db/database";
import type { StoredClass, StoredTrain } from "../network/trains";
import { byStationPair, loadCurrentQuotas } from "../stored-plans/current-quotas";
import { loadPlans } from "../stored-plans/stored-plan";

/**
 * The seats and quotas of a class's past days. A day's quotas are those of its own published plan, or else of the
 * plan for any day that had been published by then, or else the operator's current quotas.
 */
export async function loadSalesLimits(
  store: Store,
  { stops }: StoredTrain,
  { id, seats }: StoredClass,
  history: readonly SalesDay[],
  datedSeats: ReadonlyMap<string, number>,
): Promise<SalesLimits> {
  const published = await select<{ planId: number; date: string | null; since: string }>(
    store,
    `SELECT "planId", date::text, at::date::text AS since FROM "Plan" p JOIN "Publication" u ON "planId" = p.id
     WHERE "classId" = $1 AND (date IS NULL AND at::date <= $2 OR date <= $2 AND status = 'published') ORDER BY u.id`,
    [id, history.at(-1)?.date ?? "-infinity"],
  );
  const plans =
    published.length === 0
      ? []
      : await loadPlans(
          store,
          published.map(({ planId }) => planId),
        );
  const current = await loadCurrentQuotas(store, id);

  const pairs = ticketsOf(stops).map((ticket) => stationPair(stops, ticket));
  const inTicketOrder = (byPair: Record<string, number>): number[] =>
    pairs.map((pair) => byPair[pair] ?? NaN);
  const currentQuotas = current ? inTicketOrder(current.quotas) : undefined;
  const dated = new Map(published.map(({ date }, place) => [date, place]));
  const planQuotas = new Map<number, number[]>();
  return {
    seatsOn: (date) => (datedSeats.has(date) ? sameSeats(stops, datedSeats.get(date)) : seats),
    quotasOn(date) {
      const place = dated.get(date) ?? published.findLastIndex((plan) => !plan.date && plan.since <= date);
      const plan = plans[place];
      if (!plan) return currentQuotas;
      // Under these policies a quota is no ceiling on sales, and a quota of 0 is no closure.
      if (plan.terms.selling.poolOnly || plan.terms.selling.releaseDays !== undefined) return undefined;
      return entryOf(planQuotas, place, () => inTicketOrder(byStationPair(plan.inputs.stops, plan.quotas)));
    },
  };
}
