import { today } from "@/lib/service-date";
import { lockPublishing, type Transaction } from "../db/database";
import { loadTrains } from "../network/trains";
import { unsafePlans } from "./change-force";
import { loadLastWords, type LastWord } from "./last-words";
import { offCheck } from "./off-check";
import { tellFeed } from "./tell-feed";

/**
 * Makes what is in force agree with some trains as they now are, or with all. Every change to a train's name, classes,
 * days, stops or seats ends with this, and so does deleting it.
 */
export async function settlePlans(tx: Transaction, trainIds: readonly number[] | undefined): Promise<void> {
  await lockPublishing(tx);
  await tx.db.plan.updateMany({
    where: { status: "published", classId: null },
    data: { status: "withdrawn" },
  });
  const trains = new Map((await loadTrains(tx, trainIds)).map((train) => [train.id, train]));
  const words = (await loadLastWords(tx, trainIds, [])).filter(
    ({ date, planDate, trainId }) => planDate === date && trains.has(trainId!),
  );
  const isOffOn = await offCheck(tx, [...trains.values()], today());
  const isOff = ({ trainId, date }: LastWord): boolean => isOffOn(trains.get(trainId!)!, date);

  const cancelled = words.filter((word) => word.event === "published" && isOff(word));
  await tx.sql.query(`UPDATE "Plan" SET status = 'withdrawn' WHERE id = ANY($1) AND status = 'published'`, [
    cancelled.map(({ planId }) => planId),
  ]);

  // A date that runs after all gets back the plan that its cancellation ended, if that still fits.
  const ended = words.flatMap((word) =>
    word.event === "cancelled" && !isOff(word) ? (word.replacedId ?? []) : [],
  );
  const unsafe = new Set((await unsafePlans(tx, ended)).map(({ plan }) => plan.id));
  await tx.sql.query(`UPDATE "Plan" SET status = 'published' WHERE id = ANY($1)`, [
    ended.filter((id) => !unsafe.has(id)),
  ]);
  await tellFeed(tx, trainIds);
}
