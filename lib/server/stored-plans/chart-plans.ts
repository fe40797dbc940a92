import { unique } from "@/lib/collections";
import { chartPlan, ridesOf } from "@/lib/rail/seating/chart-plan";
import { heldSeats } from "@/lib/rail/seating/held-seats";
import { select, type Store, type Transaction } from "../db/database";
import { plansInForce } from "./find-plans";
import type { Offer } from "./offers";
import { loadSeatCharts, seatChartColumn, type StoredChart } from "./seat-charts";
import { eachPlan, loadPlan, loadPlans, type StoredPlan } from "./stored-plan";

type Chartable = Pick<StoredPlan, "inputs" | "controls" | "terms"> & {
  coaches: NonNullable<StoredPlan["coaches"]>;
};

/** A plan's seat chart, which keeps what it can of the chart of the plan that it would replace. */
export async function chartInPlaceOf(
  store: Store,
  { inputs, controls, terms, coaches }: Chartable,
  inForce: StoredPlan | undefined,
): Promise<StoredChart> {
  const rides = ridesOf(inputs, controls);
  const chart = inForce && (await loadSeatCharts(store, [inForce])).get(inForce.id);
  const held = chart && heldSeats({ stops: inForce.inputs.stops, chart }, inputs.stops, rides);
  return {
    ...(await chartPlan(inputs, terms.limits, coaches, rides, held)),
    replaces: chart ? inForce.id : null,
  };
}

/**
 * For drafts that are about to be published. Each was charted against the plan in force when it was saved, and is
 * charted again if another has taken that one's place. The caller has locked their trains.
 */
export async function rechartDrafts(tx: Transaction, ids: readonly number[]): Promise<void> {
  const drafts = await select<{ id: number; classId: number; date: string | null; replaces: number | null }>(
    tx,
    `SELECT id, "classId", date::text, ("seatChart" ->> 'replaces')::int AS replaces FROM "Plan"
     WHERE id = ANY($1) AND status = 'draft' AND "seatChart" IS NOT NULL`,
    [ids],
  );
  if (drafts.length === 0) return;
  const inForce = await plansInForce(tx, drafts);
  const withCharts = await select<{ id: number }>(
    tx,
    `SELECT id FROM "Plan" WHERE id = ANY($1) AND "seatChart" IS NOT NULL`,
    [unique(inForce)],
  );
  const charted = new Set<number | null>(withCharts.map(({ id }) => id));
  const overtaken = new Map(
    drafts.flatMap(({ id, replaces }, index) =>
      charted.has(inForce[index]!) && inForce[index] !== replaces ? [[id, inForce[index]!] as const] : [],
    ),
  );
  for await (const plan of eachPlan(tx, [...overtaken.keys()])) {
    const [replaced] = await loadPlans(tx, [overtaken.get(plan.id)!]);
    const chart = await chartInPlaceOf(tx, { ...plan, coaches: plan.coaches! }, replaced);
    await tx.sql.query(`UPDATE "Plan" SET "seatChart" = $2 WHERE id = $1`, [plan.id, seatChartColumn(chart)]);
  }
}

/** The chart of each plan that has one. That of a plan that has been cut is made again for the coaches that run, and keeps what it can. */
export async function chartsOnSale(
  store: Store,
  plans: readonly (StoredPlan | Offer)[],
): Promise<(StoredChart | undefined)[]> {
  const isCut = (plan: StoredPlan | Offer): boolean => "isDerived" in plan && plan.isDerived;
  const stored = await loadSeatCharts(
    store,
    plans.filter((plan) => !isCut(plan)),
  );
  const charts = [];
  for (const plan of plans) {
    const { coaches } = plan;
    charts.push(
      isCut(plan)
        ? coaches && (await chartInPlaceOf(store, { ...plan, coaches }, await loadPlan(store, plan.id)))
        : stored.get(plan.id),
    );
  }
  return charts;
}
