// How plans come into force and leave it. The caller has locked their trains, as `lockForPublishing` does.

import { ConflictError } from "@/lib/errors";
import { planSummaryResult, type PlanSummary } from "@/lib/schemas/results/plans";
import { counted, firstFew } from "@/lib/text";
import { lockPublishing, lockTrains, select, type Snapshot, type Transaction } from "../db/database";
import { clearFaults } from "../departures/plan-faults";
import { rechartDrafts } from "../stored-plans/chart-plans";
import { adoptDateLimits, dateLimitsIn } from "../stored-plans/date-limits";
import { keptByRun, plansThatHaveLeft } from "../stored-plans/find-plans";
import { eachPlan, PLANS } from "../stored-plans/stored-plan";
import { markReturning } from "./returning-plans";
import { planLabel, safetyCheck } from "./safety";

const NAMED_FAULTS = 3;

/** Keeps other publishers, and any edit or booking of these plans' trains, waiting until the transaction ends. */
export async function lockForPublishing(
  tx: Transaction,
  of: { planId: number } | { runId: number },
): Promise<void> {
  await lockPublishing(tx);
  const [plans, id] =
    "planId" in of
      ? ["SELECT $1::int", of.planId]
      : [`SELECT id FROM "Plan" WHERE "runId" = $1 UNION ALL ${keptByRun("$1")}`, of.runId];
  const trains = await select<{ trainId: number }>(
    tx,
    `SELECT DISTINCT c."trainId" FROM ${PLANS} WHERE p.id IN (${plans})`,
    [id],
  );
  await lockTrains(
    tx,
    trains.map(({ trainId }) => trainId),
  );
}

/** The plans among these that must not come into force, each with the reason. */
export async function unsafePlans(
  store: Snapshot,
  ids: readonly number[],
): Promise<{ plan: PlanSummary; fault: string }[]> {
  // A run's draft that nobody has edited, of a train that has not changed since, fits by construction.
  const doubtful = await select<{ id: number }>(
    store,
    `SELECT p.id FROM ${PLANS} WHERE p.id = ANY($1)
       AND (p.status = 'draft' AND p."runId" IS NOT NULL AND p.version = 1 AND p."inputsVersion" = t."inputsVersion") IS NOT TRUE
     ORDER BY p.id`,
    [ids],
  );
  const faultOf = safetyCheck(store);
  const unsafe = [];
  for await (const plan of eachPlan(
    store,
    doubtful.map(({ id }) => id),
  )) {
    const fault = await faultOf(plan);
    if (fault) unsafe.push({ plan: planSummaryResult.parse(plan), fault });
  }
  return unsafe;
}

export async function requireSafe(store: Snapshot, ids: readonly number[]): Promise<void> {
  const unsafe = await unsafePlans(store, ids);
  if (unsafe.length === 0) return;
  if (ids.length === 1) throw new ConflictError(`This plan cannot be published: ${unsafe[0]!.fault}.`);
  const faults = firstFew(
    unsafe.map(({ plan, fault }) => `${planLabel(plan)}: ${fault}.`),
    NAMED_FAULTS,
    (rest) => `And ${counted(rest, "other")}.`,
  );
  throw new ConflictError(
    `Nothing was published, since ${counted(unsafe.length, "plan is", "plans are")} not safe. ${faults.join(" ")} Plan again, or delete those drafts.`,
  );
}

/** Puts some plans in force, each in place of the one for its class and date, and withdraws others. The feed is told as the transaction commits. */
export async function changeForce(
  tx: Transaction,
  { publish = [], withdraw = [] }: Partial<Record<"publish" | "withdraw", readonly number[]>>,
): Promise<void> {
  const { sql } = tx;
  if ((await plansThatHaveLeft(tx, [...publish, ...withdraw])).size > 0)
    throw new ConflictError("This train has left, so what it had in force stays as it was.");
  await rechartDrafts(tx, publish);
  await markReturning(tx, publish);
  await sql.query(`UPDATE "Plan" SET status = 'withdrawn' WHERE id = ANY($1)`, [withdraw]);
  await sql.query(
    `UPDATE "Plan" SET status = 'superseded' WHERE id IN (
       SELECT (SELECT id FROM "Plan" old WHERE status = 'published' AND old."classId" = p."classId" AND old.date = p.date
         UNION ALL SELECT id FROM "Plan" old WHERE status = 'published' AND old."classId" = p."classId" AND old.date IS NULL AND p.date IS NULL)
       FROM "Plan" p WHERE p.id = ANY($1))`,
    [publish],
  );
  const withLimits = await select<{ classId: number; date: string; dateLimits: unknown }>(
    tx,
    `SELECT "classId", date::text, "dateLimits" FROM "Plan" WHERE id = ANY($1) AND status = 'draft' AND "dateLimits" IS NOT NULL`,
    [publish],
  );
  for (const { classId, date, dateLimits } of withLimits)
    await adoptDateLimits(tx, classId, date, dateLimitsIn(dateLimits));
  await clearFaults(
    tx,
    await select(
      tx,
      `UPDATE "Plan" SET status = 'published' WHERE id = ANY($1) RETURNING "classId", date::text`,
      [publish],
    ),
  );
}
