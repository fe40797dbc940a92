import type { z } from "zod";
import { worseThanFirstCome } from "@/lib/demand/sales/against-first-come";
import { likelySales } from "@/lib/demand/sales/likely-sales";
import { planningOf } from "@/lib/rail/allocate/planning";
import { IN_HINDSIGHT } from "@/lib/rail/policy/in-hindsight";
import { byId } from "@/lib/schemas/common";
import { runTrainsResult } from "@/lib/schemas/results/desk";
import { daysBetween } from "@/lib/service-date";
import { select } from "../db/database";
import { query } from "../operation/operation";
import { loadTripCurves } from "../policies/booking-curves";
import { keptByRun } from "../stored-plans/find-plans";
import { loadPlans, PLANS } from "../stored-plans/stored-plan";
import { loadRun } from "./run-state";

/** Simulating a sale takes far longer than planning it, so only the most crowded classes are set against first come. */
const SIMULATED = 20;
const OLD_HISTORY_DAYS = 365;

type Item = z.output<typeof runTrainsResult>["items"][number];

export const getRunTrains = query({
  summary:
    "Get a row for each train and class of a run, the most crowded first, with its likely sales beside first come and any warnings",
  heavy: "computation",
  input: byId,
  result: runTrainsResult,
  async run({ id }, tx) {
    await loadRun(tx, id);
    const rows = await select<
      Omit<Item, "sales" | "warnings"> & { lastHistory: string | null; first: string; left: number }
    >(
      tx,
      `SELECT t.id AS "trainId", t.name AS "trainName", c.name AS "className", count(*)::int AS plans, sum(passengers) AS passengers, sum("turnedAway") AS "turnedAway",
         coalesce(sum("seatsMoved") FILTER (WHERE "runId" = $1), 0) AS "seatsMoved", max(source ->> 'last') AS "lastHistory", min(date)::text AS first, count(*) FILTER (WHERE date < $2)::int AS left,
         (array_agg(json_build_object('planId', p.id, 'date', date) ORDER BY "turnedAway" DESC, date))[1] AS busiest
       FROM ${PLANS} JOIN (SELECT id FROM "Plan" WHERE "runId" = $1 UNION ${keptByRun("$1")}) own ON own.id = p.id
       WHERE c.id IS NOT NULL GROUP BY t.id, c.id ORDER BY sum("turnedAway") DESC, c.id`,
      [id, tx.clock.today],
    );
    const plans = await loadPlans(
      tx,
      rows.slice(0, SIMULATED).map(({ busiest }) => busiest.planId),
    );

    const items = [];
    for (const [index, { lastHistory, first, left, ...row }] of rows.entries()) {
      const plan = plans[index];
      const sales = plan?.inputs.variance
        ? likelySales(
            planningOf(plan.inputs, plan.terms),
            [plan.controls],
            await loadTripCurves(tx, plan.classId, plan.inputs.stops),
          )
        : null;
      const warnings = [
        left > 0
          ? `The train has left on ${left === row.plans ? (left === 1 ? "this date" : "all these dates") : `${left} of these dates`}. ${IN_HINDSIGHT}`
          : [],
        (sales && worseThanFirstCome(sales.plans[0]!, sales.firstCome)) ?? [],
        lastHistory && daysBetween(lastHistory, first) > OLD_HISTORY_DAYS
          ? `Its history ends on ${lastHistory}, more than a year before these dates.`
          : [],
      ];
      items.push({ ...row, sales, warnings: warnings.flat() });
    }
    return { items };
  },
});
