// The only ways in which a plan comes into force or leaves it. The caller holds `lockPublishing`.

import { ConflictError } from "@/lib/errors";
import { planSummaryResult, type PlanSummary } from "@/lib/schemas/results/plans";
import { today } from "@/lib/service-date";
import { counted, firstFew } from "@/lib/text";
import { select, type Store, type Transaction } from "../db/database";
import { rechartDrafts } from "../stored-plans/chart-plans";
import { adoptDateLimits, dateLimitsIn } from "../stored-plans/date-limits";
import { plansInForce } from "../stored-plans/find-plans";
import { eachPlan, loadPlan, PLANS, type StoredPlan } from "../stored-plans/stored-plan";
import { planLabel, safetyCheck, type SafetyCheck } from "./safety";
import { tellFeed } from "./tell-feed";

const NAMED_FAULTS = 3;

/** The plans among these that must not come into force, each with the reason. */
export async function unsafePlans(
  store: Store,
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
  const { faultOf } = safetyCheck(store);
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

export async function requireSafe(store: Store, ids: readonly number[]): Promise<void> {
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

/** Puts some plans in force, each in place of the one for its class and date, withdraws others, and tells the feed. */
export async function changeForce(
  tx: Transaction,
  { publish = [], withdraw = [] }: Partial<Record<"publish" | "withdraw", readonly number[]>>,
): Promise<void> {
  const { sql } = tx;
  await rechartDrafts(tx, publish);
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
  await sql.query(`UPDATE "Plan" SET status = 'published' WHERE id = ANY($1)`, [publish]);
  const trains = await select<{ trainId: number; first: string }>(
    tx,
    `SELECT c."trainId", min(coalesce(date, '-infinity'))::text AS first FROM ${PLANS} WHERE p.id = ANY($1) GROUP BY 1`,
    [[...publish, ...withdraw]],
  );
  await tellFeed(
    tx,
    trains.map(({ trainId }) => trainId),
    // Plans for single dates tell nothing of the years before them.
    { since: [today(), ...trains.map(({ first }) => first)].sort()[0] },
  );
}

/** A plan for one date cannot go if the plan for any day, which would then hold, is not safe on that date. */
export async function faultOfWithdrawing(
  store: Store,
  { classId, date }: StoredPlan,
  { faultOf }: SafetyCheck,
): Promise<string | undefined> {
  if (date === null) return undefined;
  const [usualId] = await plansInForce(store, [{ classId: classId!, date: null }]);
  const fault = usualId && (await faultOf(await loadPlan(store, usualId), date));
  return fault ? `plan ${usualId}, for any day, would hold instead, but ${fault}` : undefined;
}
