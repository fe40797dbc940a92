import { areSameNumbers, groupBy } from "@/lib/collections";
import { carryControls } from "@/lib/rail/controls/carry-controls";
import { firstComeControls } from "@/lib/rail/controls/controls";
import { hasWorkedOutCeilings } from "@/lib/rail/controls/fit-controls";
import { withCheaper } from "@/lib/rail/network/buckets";
import { select, type Snapshot, type Transaction } from "../db/database";
import { loadRecord } from "../departures/load-record";
import { loadTrain } from "../network/trains";
import { loadPlans, PLANS, type StoredPlan } from "../stored-plans/stored-plan";
import { departureUnder, suitsSales, type Occasion } from "./derive-offer";

/**
 * Of some plans, those that were in force before and that the sale has left behind: what is sold no longer fits them, or their
 * ceilings were worked out from other bookings. Such a plan may come back, but only its limits then hold.
 */
export async function outrunAmong(store: Snapshot, ids: readonly number[]): Promise<Set<number>> {
  const onSale = await select<{ id: number; trainId: number; classId: number; date: string }>(
    store,
    `SELECT p.id, c."trainId", "classId", date::text FROM ${PLANS} WHERE p.id = ANY($1) AND status <> 'draft' AND date >= $2
       AND EXISTS (SELECT FROM "BookingAccount" b WHERE b."classId" = p."classId" AND b.date = p.date)`,
    [ids, store.clock.today],
  );
  const outrun = new Set<number>();
  for (const [classId, own] of groupBy(onSale, (plan) => plan.classId)) {
    const train = await loadTrain(store, own[0]!.trainId);
    const record = await loadRecord(
      store,
      train,
      train.classes.find(({ id }) => id === classId)!,
      own.map(({ date }) => date),
    );
    for (const plan of await loadPlans(
      store,
      own.map(({ id }) => id),
      { withDemand: false },
    ))
      if (isOutrunOn({ record, date: plan.date, today: store.clock.today }, plan)) outrun.add(plan.id);
  }
  return outrun;
}

function isOutrunOn(occasion: Occasion, plan: StoredPlan): boolean {
  const now = departureUnder(occasion, plan);
  const [own, carried] = [firstComeControls(now), carryControls(plan.controls, plan.inputs, now)];
  if (!suitsSales(now, plan)) return true;
  if (!hasWorkedOutCeilings(carried, own)) return false;
  return plan.heardOn === null
    ? withCheaper(now.tickets, own.sold).some((sold, ticket) => sold > carried.ceilings[ticket]!)
    : !areSameNumbers(own.sold, carried.sold);
}

/** For plans that are about to come into force. */
export async function markReturning(tx: Transaction, ids: readonly number[]): Promise<void> {
  const outrun = [...(await outrunAmong(tx, ids))];
  await tx.sql.query(`UPDATE "PlanCheck" SET "isOutrun" = false WHERE "planId" = ANY($1) AND "isOutrun"`, [
    ids,
  ]);
  await tx.sql.query(
    `INSERT INTO "PlanCheck" ("planId", "isOutrun") SELECT unnest($1::int[]), true ON CONFLICT ("planId") DO UPDATE SET "isOutrun" = true`,
    [outrun],
  );
}
