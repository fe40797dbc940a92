import { unique } from "@/lib/collections";
import { lockTrains, select, type Transaction } from "../db/database";
import { spanOfTouches, TOUCH_COLUMNS, type Touch } from "../network/touched";
import { loadTrains } from "../network/trains";
import { loadLastWords, type StoredItem } from "../stored-plans/feed-items";
import { changeForce } from "./change-force";
import { offCheck } from "./off-check";
import { tellFeed, type TouchedTrains } from "./tell-feed";

/**
 * Makes what is on sale agree with whatever a transaction has changed. Triggers note the departures that it touched, and every
 * transaction ends with this, so no operation has to remember it.
 */
export async function settle(tx: Transaction): Promise<void> {
  const touches = await takeTouches(tx);
  if (touches.length > 0)
    await settleTouches(tx, touches, unique(touches.map(({ trainId }) => trainId)), false);
}

/**
 * The same for all the departures of some trains. Without ids, that is all trains, and those that the feed knows but that are
 * gone. With `repeats`, what holds is told again even if it is the same, as when a station has a new name.
 */
export async function settleTrains(
  tx: Transaction,
  trainIds: readonly number[] | undefined,
  { repeats = false } = {},
): Promise<void> {
  await settle(tx);
  const ids = trainIds ?? (await tx.db.train.findMany({ select: { id: true } })).map(({ id }) => id);
  // No train has the id 0, so this keeps the period open even if there is none.
  const touches = [0, ...ids].map((trainId) => ({ trainId, classId: null, first: null, last: null }));
  await settleTouches(tx, touches, trainIds, repeats);
}

function takeTouches(tx: Transaction): Promise<Touch[]> {
  return select<Touch>(
    tx,
    `WITH taken AS (UPDATE "Touched" SET "isSettled" = true WHERE NOT "isSettled" RETURNING ${TOUCH_COLUMNS}) SELECT DISTINCT * FROM taken`,
  );
}

async function settleTouches(
  tx: Transaction,
  touches: Touch[],
  trainIds: readonly number[] | undefined,
  repeats: boolean,
): Promise<void> {
  await lockTrains(tx, unique(touches.map(({ trainId }) => trainId)));
  const trains = await loadTrains(tx, trainIds);
  const words = await loadLastWords(
    tx,
    trainIds,
    trains.map(({ name }) => name),
    spanOfTouches(touches),
  );
  const touched = { touches, trains, words, isOffOn: await offCheck(tx, trains, tx.clock.today) };
  // Only a change to a train itself can end a plan or bring one back.
  if (touches.some(({ classId }) => classId === null)) {
    await followCalendars(tx, touched);
    await takeTouches(tx);
  }
  await tellFeed(tx, touched, repeats);
}

/** Ends the plans of classes that are gone and of coming dates that are off, and brings back those of dates that run after all. */
async function followCalendars(tx: Transaction, { trains, words, isOffOn }: TouchedTrains): Promise<void> {
  const { today } = tx.clock;
  const byId = new Map(trains.map((train) => [train.id, train]));
  const own = words.filter(
    ({ date, planDate, trainId }) => planDate === date && (date ?? today) >= today && byId.has(trainId!),
  );
  const isOff = ({ trainId, date }: StoredItem): boolean => isOffOn(byId.get(trainId!)!, date);
  await tx.sql.query(
    `UPDATE "Plan" SET status = 'withdrawn' WHERE status = 'published' AND (id = ANY($1) OR "classId" IS NULL)`,
    [own.filter((word) => word.event === "published" && isOff(word)).map(({ planId }) => planId)],
  );

  const ended = own.flatMap((word) =>
    word.event === "cancelled" && !isOff(word) ? (word.replacedId ?? []) : [],
  );
  if (ended.length > 0) await changeForce(tx, { publish: ended });
}
