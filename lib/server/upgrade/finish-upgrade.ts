import { allocate } from "@/lib/rail/allocate/allocate";
import { planningOf } from "@/lib/rail/allocate/planning";
import { controlsOf } from "@/lib/rail/controls/controls";
import { hasLimits, NO_DATE_LIMITS } from "@/lib/rail/policy/date-limits";
import { machineZone } from "@/lib/time-zones";
import { rebuildStaleAccounts } from "../bookings/rebuild-accounts";
import { lockPublishing, select, store, transaction, type Transaction } from "../db/database";
import { limitsToKeep } from "../departures/departure-terms";
import { settleTrains } from "../in-force/settle";
import { startDay } from "../in-force/start-day";
import { loadPolicies } from "../policies/load-policies";
import { controlColumns } from "../stored-plans/control-columns";
import { adoptDateLimits, dateLimitSettings } from "../stored-plans/date-limits";
import { trainsPlannedThrough } from "../stored-plans/find-plans";
import { eachPlan, type StoredPlan } from "../stored-plans/stored-plan";
import { adoptMachineZone } from "./adopt-machine-zone";

/** A migration leaves this setting where plans of release 0.1.0 need work that SQL cannot do. */
const UNFINISHED = "unfinishedUpgrade";

/** Brings the data up to this release and this day. Every process calls it on opening the database. */
export async function finishUpgrade(): Promise<void> {
  await adoptMachineZone(machineZone());
  await rebuildStaleAccounts();
  await completeFirstRelease();
  await startDay();
}

/** Whole or not at all. */
async function completeFirstRelease(): Promise<void> {
  if (!(await store().db.setting.findUnique({ where: { key: UNFINISHED } }))) return;
  await transaction(async (tx) => {
    await lockPublishing(tx);
    if ((await tx.db.setting.deleteMany({ where: { key: UNFINISHED } })).count === 0) return;
    const lacking = await tx.db.plan.findMany({
      where: { lacksControls: true },
      select: { id: true, runId: true, version: true },
    });
    const byHand = new Set(
      lacking.filter(({ runId, version }) => runId === null || version > 1).map(({ id }) => id),
    );
    for await (const plan of eachPlan(
      tx,
      lacking.map(({ id }) => id),
    ))
      await completePlan(tx, plan, byHand.has(plan.id));
    // Trains that were deleted, renamed or cancelled left the feed as it was, and so did stations that were renamed.
    await settleTrains(tx, undefined);
    const renamed = await select<{ id: string }>(
      tx,
      `SELECT DISTINCT s.id FROM "PlanBasis", jsonb_array_elements(content -> 'stops') stop JOIN "Station" s ON s.id::text = stop ->> 'station'
       WHERE hash IN (SELECT "basisHash" FROM "Plan" WHERE status = 'published') AND (s.name, s.code) IS DISTINCT FROM (stop ->> 'name', stop ->> 'code')`,
    );
    await settleTrains(
      tx,
      await trainsPlannedThrough(
        tx,
        renamed.map(({ id }) => id),
      ),
      { repeats: true },
    );
  });
}

/** The stored quotas stay. The rest of the controls follow from the plan's own inputs and limits. */
async function completePlan(tx: Transaction, plan: StoredPlan, isByHand: boolean): Promise<void> {
  const { id, classId, date, status, rule, inputs, terms } = plan;
  const { quotas } = plan.controls;
  const planning = planningOf(inputs, terms);
  const allocation = await allocate(planning, rule);
  const planned = terms.selling.poolOnly ? allocation.planned : quotas;
  const isForDate = isByHand && date !== null && classId !== null;
  const toKeep = isForDate
    ? limitsToKeep(inputs.stops, terms, (await loadPolicies(tx, [classId])).get(classId), NO_DATE_LIMITS)
    : NO_DATE_LIMITS;
  const columns = {
    ...controlColumns(controlsOf(planning, { ...allocation, quotas, planned }), inputs.seats),
    dateLimits: hasLimits(toKeep) ? JSON.stringify(dateLimitSettings(toKeep)) : null,
  };
  await tx.sql.query(
    `UPDATE "Plan" SET ${Object.keys(columns)
      .map((column, index) => `"${column}" = $${index + 2}`)
      .join()}, "lacksControls" = false WHERE id = $1`,
    [id, ...Object.values(columns)],
  );
  if (isForDate && status === "published") await adoptDateLimits(tx, classId, date, toKeep);
}
