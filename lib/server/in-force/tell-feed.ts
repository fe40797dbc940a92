// A poller keeps the last item for each train name, class name and date, and cannot be told to forget one. So the feed
// is not a log of what people did. After any change, it is told how what holds now differs from what it last said.

import { areSameNumbers, groupBy, unique } from "@/lib/collections";
import type { Stop } from "@/lib/rail/network/line";
import { pairKey } from "@/lib/rail/network/tickets";
import { today } from "@/lib/service-date";
import { copyRows } from "../db/copy";
import { select, type Transaction } from "../db/database";
import { loadDatedSeats, seatsOn } from "../demand/dated-seats";
import { loadTrains, type StoredClass, type StoredTrain } from "../network/trains";
import { loadLastWords, type LastWord } from "./last-words";
import { offCheck } from "./off-check";

type Item = Omit<LastWord, "id" | "planDate"> & { isRepeat: boolean; stops: Stop[] | null };
type Holding = Pick<Item, "event" | "planId" | "seats" | "stops">;

const namesOf = ({ trainName, className }: Pick<Item, "trainName" | "className">): string =>
  pairKey(trainName, className);
const isEnded = ({ event }: LastWord): boolean => event === "deleted" || event === "renamed";
/** The plan that the item put in force for its own date, if it did. */
const ownPlanOf = (word: LastWord | undefined): number | null =>
  word?.event === "published" && word.planDate === word.date ? word.planId : null;

/**
 * Brings the feed up to date for some trains, which may have been deleted, or for all. With `repeats`, what holds is told
 * again even if it is the same, as when a station has a new name. Dates before `since` are left as they were told.
 * The caller holds `lockPublishing`.
 */
export async function tellFeed(
  tx: Transaction,
  trainIds: readonly number[] | undefined,
  { repeats = false, since = "-infinity" } = {},
): Promise<void> {
  const trains = await loadTrains(tx, trainIds);
  const words = await loadLastWords(
    tx,
    trainIds,
    trains.map(({ name }) => name),
    since,
  );
  const classes = trains.flatMap((train) => train.classes.map((trainClass) => ({ train, trainClass })));
  const published = await select<{ id: number; classId: number; date: string | null }>(
    tx,
    `SELECT id, "classId", date::text FROM "Plan" WHERE status = 'published' AND "classId" = ANY($1)
       AND (date IS NULL OR date >= $2)`,
    [classes.map(({ trainClass }) => trainClass.id), since],
  );
  const names = new Map(
    classes.map(({ train, trainClass }) => [trainClass.id, pairKey(train.name, trainClass.name)]),
  );

  // Old names end first, since another train or class may be taking them over.
  const endings = words
    .filter((word) => !isEnded(word) && names.get(word.classId!) !== namesOf(word))
    .map((word): Item => {
      const isDeleted = !names.has(word.classId!);
      return {
        ...word,
        event: isDeleted ? "deleted" : "renamed",
        replacedId: isDeleted ? ownPlanOf(word) : null,
        seats: [],
        stops: null,
        isRepeat: false,
      };
    });
  const plansByClass = groupBy(published, ({ classId }) => classId);
  const wordsByName = groupBy(words, namesOf);
  const wordsByClass = groupBy(
    words.filter((word) => !isEnded(word)),
    ({ classId }) => classId,
  );
  const changes: Item[] = [];
  const now = today();
  const isOffOn = await offCheck(tx, trains, now);
  for (const { train, trainClass } of classes) {
    const plans = new Map(plansByClass.get(trainClass.id)?.map(({ date, id }) => [date, id]));
    const told = new Map(wordsByClass.get(trainClass.id)?.map((word) => [word.date, word]));
    const underName = wordsByName.get(names.get(trainClass.id)!) ?? [];
    const dates = unique([
      ...plans.keys(),
      ...told.keys(),
      // The plan for any day must not reach a date that is off, and must reach one that an earlier item closed.
      ...(plans.has(null)
        ? [...train.calendar.exceptions.filter(({ runs }) => !runs), ...underName].map(({ date }) => date)
        : []),
    ]);
    const datedSeats = told.size > 0 ? await loadDatedSeats(tx, trainClass.id) : new Map<string, number>();
    for (const date of dates) {
      const seats = seatsOn(train, trainClass, datedSeats, date);
      const isOff = isOffOn(train, date) && (date !== null || !plans.has(null));
      const item = itemFor({ train, trainClass, date, seats, isOff }, plans, told.get(date), repeats, now);
      if (item) changes.push(item);
    }
  }
  await append(tx, words, [...endings, ...changes.sort((a, b) => a.planId - b.planId)]);
}

interface Place {
  train: StoredTrain;
  trainClass: StoredClass;
  date: string | null;
  seats: number[];
  isOff: boolean;
}

function itemFor(
  place: Place,
  plans: Map<string | null, number>,
  word: LastWord | undefined,
  repeats: boolean,
  now: string,
): Item | undefined {
  const { train, trainClass, date } = place;
  const wasOwn = ownPlanOf(word);
  // A date that has passed with no plan of its own needs no more news.
  if (date && date < now && !plans.has(date) && wasOwn === null && word?.planDate !== date) return undefined;
  const holding = holdingAt(place, plans, word);
  if (!holding) return undefined;
  const names = { trainName: train.name, className: trainClass.name };
  const isSame =
    word?.event === holding.event &&
    word.planId === holding.planId &&
    areSameNumbers(word.seats, holding.seats);
  if (isSame && namesOf(word) === namesOf(names) && !repeats) return undefined;
  // A cancellation remembers the plan that it ended, which comes back if the date runs after all.
  const stillCancelled = word?.event === "cancelled" && holding.event === "cancelled";
  return {
    ...holding,
    ...names,
    trainId: train.id,
    classId: trainClass.id,
    date,
    replacedId: stillCancelled ? word.replacedId : isSame ? null : wasOwn,
    isRepeat: isSame || (holding.event === "published" && !plans.has(date)),
  };
}

function holdingAt(
  { train, date, seats, isOff }: Place,
  plans: Map<string | null, number>,
  word: LastWord | undefined,
): Holding | undefined {
  const planId = plans.get(date) ?? plans.get(null);
  if (isOff) {
    const lastId = word?.planId ?? planId;
    return lastId === undefined ? undefined : { event: "cancelled", planId: lastId, seats: [], stops: null };
  }
  if (planId !== undefined) return { event: "published", planId, seats: [], stops: null };
  return word && { event: "withdrawn", planId: word.planId, seats, stops: train.stops };
}

async function append(tx: Transaction, words: readonly LastWord[], items: readonly Item[]): Promise<void> {
  const keyOf = (item: Item | LastWord): string => pairKey(namesOf(item), item.date ?? "");
  const latest = new Map(items.map((item) => [keyOf(item), item]));
  await tx.sql.query(`UPDATE "Publication" SET "isLatest" = false WHERE id = ANY($1)`, [
    words.filter((word) => latest.has(keyOf(word))).map(({ id }) => id),
  ]);
  await copyRows(
    tx,
    "Publication",
    items.map((item) => {
      const {
        event,
        planId,
        replacedId,
        trainId,
        classId,
        trainName,
        className,
        date,
        seats,
        stops,
        isRepeat,
      } = item;
      return {
        event,
        planId,
        replacedId,
        trainId,
        classId,
        trainName,
        className,
        date,
        seats,
        stops: stops && JSON.stringify(stops),
        isRepeat,
        isLatest: latest.get(keyOf(item)) === item,
      };
    }),
  );
}
