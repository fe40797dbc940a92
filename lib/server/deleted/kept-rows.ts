// A deleted train or class is copied, row by row, out of the tables that everything else reads. So no query has to leave it out.

import { addDays } from "@/lib/service-date";
import { select, store, transaction, tryLockNetwork, type Transaction } from "../db/database";
import { loadClock } from "../db/load-clock";
import { dropUnusedRevisions } from "../network/revisions";
import type { StoredClass, StoredTrain } from "../network/trains";
import { currentActor } from "../operation/actor";

export const KEPT_DAYS = 30;

const OF_WHOLE_TRAIN = `class IS NULL AND "trainId" = train`;
const OF_CLASSES = `"classId" = ANY(classes)`;
/** A deleted class's tickets for coming departures stay on its train. */
const ACCOUNTS = `${OF_CLASSES} AND (class IS NULL OR date < today)`;
const OF_ACCOUNTS = `"accountId" IN (SELECT id FROM "BookingAccount" WHERE ${ACCOUNTS})`;

/** The tables in the order in which they are put back, each with an SQL condition for the rows that go. `class` is null for a whole train. */
export const KEPT_TABLES = {
  Route: `class IS NULL AND id = (SELECT "routeId" FROM "Train" WHERE id = train)`,
  Train: "class IS NULL AND id = train",
  FormerTrainName: OF_WHOLE_TRAIN,
  TrainChange: OF_WHOLE_TRAIN,
  Event: OF_WHOLE_TRAIN,
  Borrowing: OF_WHOLE_TRAIN,
  TrainClass: "id = ANY(classes)",
  Fare: `"trainId" = train AND (class IS NULL OR "className" = nullif(class, ''))`,
  Demand: OF_CLASSES,
  DatedSeats: OF_CLASSES,
  ClassBuckets: OF_CLASSES,
  Adjustment: OF_CLASSES,
  CurrentQuotas: OF_CLASSES,
  Policy: OF_CLASSES,
  BookingCurve: OF_CLASSES,
  DateLimits: OF_CLASSES,
  BookingAccount: ACCOUNTS,
  BookingTotals: OF_ACCOUNTS,
  BookingEvent: OF_ACCOUNTS,
};

/** Keeps a copy of a train, or of one of its classes, that the caller is about to delete. The caller holds `lockTrains`. */
export async function keepForRestoring(
  tx: Transaction,
  train: StoredTrain,
  trainClass?: StoredClass,
): Promise<void> {
  const classIds = (trainClass ? [trainClass] : train.classes).map(({ id }) => id);
  const [kept] = await select<{ id: number }>(
    tx,
    `INSERT INTO "Deleted" ("trainId", "classId", "trainName", "className", "deletedOn", by, "revisionId", "revisionIds", "borrowerIds")
     VALUES ($1, $2, $3, $4, $5, $6, $7,
       ARRAY(SELECT $7::int UNION SELECT "revisionId" FROM "Demand" WHERE "classId" = ANY($8)
         UNION SELECT unnest("revisionId" || "formerRevisionIds") FROM "BookingAccount" WHERE "classId" = ANY($8)),
       ARRAY(SELECT "trainId" FROM "Borrowing" WHERE "similarTrainId" = $1 AND $2::int IS NULL)) RETURNING id`,
    [
      train.id,
      trainClass?.id,
      train.name,
      trainClass?.name,
      tx.clock.today,
      currentActor().name,
      train.revisionId,
      classIds,
    ],
  );
  for (const [table, condition] of Object.entries(KEPT_TABLES))
    await tx.sql.query(
      `INSERT INTO "DeletedRow" SELECT $1, '${table}', to_jsonb(own)
       FROM "${table}" own, (SELECT $2::int AS train, $3::int[] AS classes, $4::text AS class, $5::date AS today) subject WHERE ${condition}`,
      [kept!.id, train.id, classIds, trainClass?.name, tx.clock.today],
    );
  await tx.sql.query(
    `INSERT INTO "DeletedPlan" SELECT id, $1, "classId", status = 'published' FROM "Plan" WHERE "classId" = ANY($2)`,
    [kept!.id, classIds],
  );
}

export function describeKeeping(subject: string): string {
  return `${subject} can be restored for ${KEPT_DAYS} days, with history, fares and plans, under Data, Trains.`;
}

export const firstKeptDay = (today: string): string => addDays(today, -KEPT_DAYS);

/** Every worker calls this. */
export async function dropOldDeleted(): Promise<void> {
  const old = `"Deleted" WHERE "deletedOn" < $1`;
  const first = firstKeptDay((await loadClock(store())).today);
  if ((await select(store(), `SELECT FROM ${old} LIMIT 1`, [first])).length === 0) return;
  await transaction(async (tx) => {
    if (!(await tryLockNetwork(tx))) return;
    await tx.sql.query(`DELETE FROM ${old}`, [first]);
    await dropUnusedRevisions(tx);
  });
}
