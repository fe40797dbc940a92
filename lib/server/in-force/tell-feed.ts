// A poller keeps the last item for each train name, class name and date, and cannot be told to forget one. So the feed
// is not a log of what people did. After any change, it is told how what holds now differs from what it last said.

import { groupBy } from "@/lib/collections";
import { pairKey } from "@/lib/rail/network/tickets";
import { LOCKS } from "@/lib/runtime/locks";
import { copyRows } from "../db/copy";
import { select, type Transaction } from "../db/database";
import { spanOfTouches, touchesOfClass, type Touch } from "../network/touched";
import type { StoredTrain } from "../network/trains";
import { ITEM_COLUMNS, ITEMS, loadLastWords, type StoredItem } from "../stored-plans/feed-items";
import { PLAN_AGE } from "../stored-plans/stored-plan";
import type { PublishedPlan } from "./class-in-feed";
import { endingOf, itemsOfClass, type NewItem } from "./class-items";

type Names = Pick<StoredItem, "trainName" | "className">;
const namesOf = ({ trainName, className }: Names): string => pairKey(trainName, className);
const isEnded = ({ event }: StoredItem): boolean => event === "deleted" || event === "renamed";

const PLAIN_COLUMNS = [
  "event",
  "planId",
  "replacedId",
  "trainId",
  "classId",
  "trainName",
  "className",
  "date",
  "seats",
  "isRepeat",
  "cutId",
  "lapsesOn",
  "lapsedCeilings",
  "fittedTo",
] as const;

/** Some trains as they now are, with the feed's last words on their touched departures. */
export interface TouchedTrains {
  touches: Touch[];
  trains: StoredTrain[];
  words: StoredItem[];
  isOffOn: (train: StoredTrain, date: string | null) => boolean;
}

export async function tellFeed(
  tx: Transaction,
  { touches, trains, words, isOffOn }: TouchedTrains,
  repeats: boolean,
): Promise<void> {
  const classes = trains.flatMap((train) => train.classes.map((trainClass) => ({ train, trainClass })));
  const { first, last } = spanOfTouches(touches);
  const published = await select<PublishedPlan>(
    tx,
    `SELECT id, "classId", date::text, "inputsVersion", ${PLAN_AGE} FROM "Plan" p LEFT JOIN "PlanCheck" k ON k."planId" = id
     WHERE status = 'published' AND "classId" = ANY($1) AND (date IS NULL OR date BETWEEN $2 AND $3)`,
    [classes.map(({ trainClass }) => trainClass.id), first ?? "-infinity", last ?? "infinity"],
  );
  const names = new Map(
    classes.map(({ train, trainClass }) => [trainClass.id, pairKey(train.name, trainClass.name)]),
  );
  // A class that has been restored is told again on every date that its deletion closed.
  const isBack = (word: StoredItem): boolean =>
    word.event === "deleted" && names.get(word.classId!) === namesOf(word);
  const living = words.filter((word) => !isEnded(word) || isBack(word));

  // Old names end first, since another train or class may be taking them over.
  const endings = living
    .filter((word) => names.get(word.classId!) !== namesOf(word))
    .map((word) => endingOf(word, names.has(word.classId!) ? "renamed" : "deleted"));

  const touchesByTrain = groupBy(touches, ({ trainId }) => trainId);
  const plansByClass = groupBy(published, ({ classId }) => classId);
  const [wordsByName, wordsByClass] = [groupBy(words, namesOf), groupBy(living, ({ classId }) => classId)];
  const [changes, refitted]: [NewItem[], StoredItem[]] = [[], []];
  for (const { train, trainClass } of classes) {
    const own = {
      train,
      trainClass,
      touches: touchesOfClass(touchesByTrain.get(train.id)!, trainClass.id),
      told: new Map(wordsByClass.get(trainClass.id)?.map((word) => [word.date, word])),
      plans: new Map(plansByClass.get(trainClass.id)?.map((plan) => [plan.date, plan])),
      datesUnderName: new Set(wordsByName.get(names.get(trainClass.id)!)?.map(({ date }) => date)),
      isOff: (date: string | null) => isOffOn(train, date),
    };
    if (own.touches.length === 0 || own.told.size + own.plans.size === 0) continue;
    const found = await itemsOfClass(tx, own, repeats);
    changes.push(...found.items);
    refitted.push(...found.refitted);
  }
  if (refitted.length > 0)
    await tx.sql.query(
      `UPDATE "Publication" u SET ("fittedTo", "lapsesOn", "lapsedCeilings") = (given."fittedTo", given."lapsesOn", given."lapsedCeilings")
       FROM json_populate_recordset(NULL::"Publication", $1) given WHERE u.id = given.id`,
      [JSON.stringify(refitted)],
    );
  await append(tx, words, [...endings, ...changes.sort((a, b) => a.planId - b.planId)]);
}

/** For a train with restored classes: tells again what their departures before a date had, which the deletion had ended. */
export async function retellPast(tx: Transaction, train: StoredTrain, before: string): Promise<void> {
  const had = await select<StoredItem>(
    tx,
    `SELECT ${ITEM_COLUMNS} FROM ${ITEMS} WHERE u.id IN (
       SELECT max(id) FILTER (WHERE event NOT IN ('deleted', 'renamed')) FROM "Publication" WHERE "classId" = ANY($1) AND date < $2
       GROUP BY "classId", date HAVING max(id) = max(id) FILTER (WHERE event = 'deleted')) ORDER BY u.id`,
    [train.classes.map(({ id }) => id), before],
  );
  const items = had.map((item) => ({
    ...item,
    trainName: train.name,
    className: train.classes.find(({ id }) => id === item.classId)!.name,
    replacedId: null,
    isRepeat: true,
  }));
  await append(tx, await loadLastWords(tx, [train.id], [train.name], { first: null, last: before }), items);
}

async function append(
  tx: Transaction,
  words: readonly StoredItem[],
  items: readonly NewItem[],
): Promise<void> {
  if (items.length === 0) return;
  const keyOf = (item: NewItem | StoredItem): string => pairKey(namesOf(item), item.date ?? "");
  const latest = new Map(items.map((item) => [keyOf(item), item]));
  await tx.sql.query("SELECT pg_advisory_xact_lock($1)", [LOCKS.feed]);
  await tx.sql.query(`UPDATE "Publication" SET "isLatest" = false WHERE id = ANY($1)`, [
    words.filter((word) => latest.has(keyOf(word))).map(({ id }) => id),
  ]);
  const at = new Date().toISOString();
  await copyRows(
    tx,
    "Publication",
    items.map((item) => ({
      ...Object.fromEntries(PLAIN_COLUMNS.map((column) => [column, item[column]])),
      stops: item.stops ? JSON.stringify(item.stops) : null,
      isLatest: latest.get(keyOf(item)) === item,
      at,
      toldOn: tx.clock.today,
    })),
  );
}
