import { areSameNumbers, unique } from "@/lib/collections";
import { sellAlike, type Stop } from "@/lib/rail/network/line";
import type { Transaction } from "../db/database";
import { loadRecord } from "../departures/load-record";
import { isTouched, spanOfTouches } from "../network/touched";
import { ceilingsColumn } from "../stored-plans/control-columns";
import { storeCut } from "../stored-plans/cuts";
import type { StoredItem } from "../stored-plans/feed-items";
import type { ClassInFeed } from "./class-in-feed";
import { offerFitter } from "./offer-fitter";

/** An item that is about to be added to the feed. */
export type NewItem = Omit<StoredItem, "id" | "planDate"> & { isRepeat: boolean };

type Holding = Pick<
  NewItem,
  "event" | "planId" | "seats" | "stops" | "cutId" | "lapsesOn" | "lapsedCeilings" | "fittedTo"
>;
const PLAIN = { seats: [], stops: null, cutId: null, lapsesOn: null, lapsedCeilings: [], fittedTo: null };

/** The plan that the item put in force for its own date, if it did. */
const ownPlanOf = (word: StoredItem | undefined): number | null =>
  word?.event === "published" && word.planDate === word.date ? word.planId : null;

/** An item for a name under which nothing may be sold any more. */
export function endingOf(word: StoredItem, event: "deleted" | "renamed"): NewItem {
  return {
    ...word,
    ...PLAIN,
    event,
    replacedId: event === "deleted" ? ownPlanOf(word) : null,
    isRepeat: false,
  };
}

/**
 * What the feed must be told of a class's touched departures, and the items that stand but have been fitted to new facts. With
 * `repeats`, what holds is told again even if it is the same.
 */
export async function itemsOfClass(
  tx: Transaction,
  own: ClassInFeed,
  repeats: boolean,
): Promise<{ items: NewItem[]; refitted: StoredItem[] }> {
  const { train, trainClass, told, plans } = own;
  const holdings = await comingHoldings(tx, own);
  for (const date of unique([...plans.keys(), ...told.keys()])) {
    const holding =
      date !== null && date < tx.clock.today && isTouched(own.touches, date) && pastHolding(own, date);
    if (holding) holdings.set(date, holding);
  }
  const names = { trainName: train.name, className: trainClass.name };
  const [items, refitted]: [NewItem[], StoredItem[]] = [[], []];
  for (const [date, holding] of holdings) {
    const word = told.get(date);
    const isSame =
      word?.event === holding.event &&
      word.planId === holding.planId &&
      word.cutId === holding.cutId &&
      areSameNumbers(word.seats, holding.seats) &&
      (holding.stops === null || sellAlike(word.stops as Stop[], holding.stops as Stop[]));
    // An item of an earlier release learns when it lapses without being told again, since its pollers have no use for that.
    const isOld =
      isSame &&
      (word.fittedTo === null ||
        (word.lapsesOn === holding.lapsesOn && areSameNumbers(word.lapsedCeilings, holding.lapsedCeilings)));
    if (isOld && !repeats && word.trainName === names.trainName && word.className === names.className) {
      if (word.fittedTo !== holding.fittedTo) refitted.push({ ...word, ...holding });
      continue;
    }
    // A cancellation remembers the plan that it ended, which comes back if the date runs after all.
    const isStillCancelled = word?.event === "cancelled" && holding.event === "cancelled";
    items.push({
      ...holding,
      ...names,
      trainId: train.id,
      classId: trainClass.id,
      date,
      replacedId: isStillCancelled ? word.replacedId : isSame ? null : ownPlanOf(word),
      isRepeat:
        isSame ||
        (holding.event === "published" && !plans.has(date) && holding.cutId === null && !word?.cutId),
    });
  }
  return { items, refitted };
}

/** A departure that has left keeps what it had. Only a plan that is published afterwards, as a record, can come or go. */
function pastHolding({ train, trainClass, told, plans }: ClassInFeed, date: string): Holding | undefined {
  const [word, planId] = [told.get(date), plans.get(date)?.id ?? null];
  if (planId === ownPlanOf(word))
    return word && (word.planDate === date || word.cutId !== null) ? word : undefined;
  const holds = planId ?? plans.get(null)?.id;
  if (holds) return { ...PLAIN, event: "published", planId: holds };
  return { ...PLAIN, event: "withdrawn", planId: word!.planId, seats: trainClass.seats, stops: train.stops };
}

/** What holds on each touched date that has not left and needs an item of its own, and on any day. */
async function comingHoldings(tx: Transaction, own: ClassInFeed): Promise<Map<string | null, Holding>> {
  const { train, trainClass, touches, told, plans, datesUnderName, isOff } = own;
  const { today } = tx.clock;
  const holdings = new Map<string | null, Holding>();
  const { first, last } = spanOfTouches(touches);
  if (last !== null && last < today) return holdings;
  const record = await loadRecord(tx, train, trainClass, { from: first ?? today, to: last ?? undefined });
  const usualId = plans.get(null)?.id ?? told.get(null)?.planId;
  // What holds on any day must not reach a date that is off or that differs, and must reach one that an earlier item closed.
  const unusual = [
    ...train.calendar.exceptions.filter(({ runs }) => !runs).map(({ date }) => date),
    ...[...record.datedSeats.keys(), ...record.dateLimits.keys()].filter((date) => !isOff(date)),
    ...record.bookings.keys(),
    ...datesUnderName,
  ];
  const running = [];
  for (const date of unique([...plans.keys(), ...told.keys(), ...(usualId ? unusual : [])])) {
    if ((date ?? today) < today || !isTouched(touches, date)) continue;
    if (!isOff(date) || (date === null && plans.has(null))) running.push(date);
    else
      holdings.set(date, {
        ...PLAIN,
        event: "cancelled",
        planId: told.get(date)?.planId ?? plans.get(date)?.id ?? usualId!,
      });
  }

  const fitter = await offerFitter(tx, record, own, running);
  for (const date of running) {
    const [word, plan] = [told.get(date), plans.get(date) ?? plans.get(null)];
    const fitting = fitter.on(date);
    if (!fitting) {
      holdings.set(date, word!);
      continue;
    }
    const { cut, lapse, fittedTo, isAsTold } = fitting;
    const needsItem =
      date === null || word || plans.has(date) || datesUnderName.has(date) || fitter.isUnusual(date);
    if (!needsItem) continue;
    holdings.set(date, {
      ...PLAIN,
      ...(plan
        ? { event: "published", planId: plan.id }
        : { event: "withdrawn", planId: word?.planId ?? usualId! }),
      ...(!plan && !cut && { seats: record.seatsOn(date ?? undefined), stops: train.stops }),
      cutId: cut ? (isAsTold ? word!.cutId : await storeCut(tx, cut)) : null,
      lapsesOn: lapse?.date ?? null,
      lapsedCeilings: ceilingsColumn(lapse?.ceilings ?? []),
      fittedTo,
    });
  }
  return holdings;
}
