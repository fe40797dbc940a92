import { dateIn } from "@/lib/clock";
import { groupBy } from "@/lib/collections";
import { netEntries } from "@/lib/demand/bookings/booking-ledger";
import type { Store, Transaction } from "../db/database";
import { Change } from "../import-log/report";
import type { StoredTrain } from "../network/trains";
import { applyNews, type Known, type News, type NewsEntry } from "./apply-news";
import {
  entriesIn,
  loadAccountRows,
  loadEvents,
  loadLatest,
  soldOutIn,
  type AccountRow,
  type WantedEvents,
} from "./booking-rows";
import { BookingWriter } from "./booking-writer";
import type { BookedClass, BookedTicket } from "./find-tickets";
import { lastEventDay, lastWordOn, tallyOfPairs } from "./load-bookings";
import { prunedDates } from "./prune-bookings";
import { Rides } from "./rides";
import { stoppedByPlans } from "./stopped-by-plans";

/** Word of one departure's sales, with its tickets in the order of its train's stops. */
export interface BookingNews extends BookedClass, News {
  entries: (NewsEntry & BookedTicket)[];
  train: StoredTrain;
}

/** Stores what is new in the word. Each departure may come once. The caller holds `lockTrains`. */
export async function storeBookings(
  tx: Transaction,
  news: readonly BookingNews[],
  importId: number | null,
): Promise<Change> {
  const change = new Change("departures with bookings");
  for (const own of groupBy(news, ({ classId, formerClass }) =>
    JSON.stringify([classId, formerClass]),
  ).values())
    await storeOfClass(tx, own, importId, change);
  return change;
}

async function storeOfClass(
  tx: Transaction,
  news: readonly BookingNews[],
  importId: number | null,
  change: Change,
): Promise<void> {
  const { train, classId, formerClass } = news[0]!;
  const { clock } = tx;
  const rides = new Rides(train.stops);
  rides.learn(train.revisionId, train.stops);
  const dates = news.map(({ date }) => date);
  const rows = await loadAccountRows(tx, classId, rides, dates);
  const accounts = new Map(
    rows.filter((row) => row.formerClass === formerClass).map((row) => [row.date, row]),
  );
  const streamHeardOn = await lastEventDay(tx, classId);
  const knownOn = await loadKnown(tx, news, accounts, rides, streamHeardOn);
  const left = dates.filter((date) => date < clock.today && !rows.some((row) => row.date === date));
  const pruned = left.length > 0 ? await prunedDates(tx, classId, left) : new Set();
  const stoppedOn = await stoppedByPlans(tx, classId, train.stops, dates);

  const writer = new BookingWriter(tx, {
    classId,
    formerClass,
    revisionId: train.revisionId,
    rides,
    importId,
  });
  let isStreamHeard = false;
  for (const item of news) {
    const { date, isTotals } = item;
    const [before, known] = [accounts.get(date), knownOn(date)];
    const entries = item.entries.map(({ formerRide: ride, ...entry }) => {
      if (!ride) return entry;
      rides.learn(ride.revisionId, ride.stops);
      return { ...entry, ticket: rides.numberOf(ride.revisionId, ride.from, ride.to) };
    });
    const applied = pruned.has(date)
      ? undefined
      : applyNews({ ...item, entries }, known, { clock, importId, rideCount: rides.count });
    change[!applied?.isChange ? "same" : before ? "changed" : "added"] += 1;
    if (!applied) continue;

    const at = new Date(Math.min(applied.totals?.countedAt ?? Infinity, clock.now.getTime()));
    // An event that is known already says nothing of how lately the sender was at work.
    const day = isTotals ? dateIn(clock.timeZone, at) : applied.isChange ? clock.today : "";
    const heardOn = before && before.heardOn > day ? before.heardOn : day;
    const isEventWord = !isTotals && applied.isChange && clock.today <= date;
    isStreamHeard ||= isEventWord;
    const closed = [...(before?.closed ?? [])];
    if (applied.isChange) {
      const wasSoldOut = soldOutIn(closed, rides);
      stoppedOn(date, tallyOfPairs(date, applied.entries, rides).passengers, applied.entries)?.forEach(
        (isStopped, pair) => {
          if (isStopped && !wasSoldOut[pair])
            closed.push(rides.pairs[pair]!.from, rides.pairs[pair]!.to, importId ?? 0, train.revisionId);
        },
      );
    }
    const account = {
      date,
      entries: applied.entries,
      closed,
      at: before && (!applied.isChange || before.at > at) ? before.at : at,
      heardOn,
      eventsHeardOn: isEventWord ? clock.today : (before?.eventsHeardOn ?? null),
    };
    // An import that changes nothing may leave no record, so its totals also confirm those that hold.
    const confirmed = importId !== null && !applied.isChange ? (known.totals?.importId ?? null) : undefined;
    writer.add(before, account, applied, confirmed);
  }
  await writer.write();
  if (isStreamHeard && (streamHeardOn ?? "") < clock.today) await touchStream(tx, [classId]);
}

async function loadKnown(
  store: Store,
  news: readonly News[],
  accounts: ReadonlyMap<string, AccountRow>,
  rides: Rides,
  streamHeardOn: string | null,
): Promise<(date: string) => Known> {
  const latest = await loadLatest(
    store,
    [...accounts.values()].map(({ id }) => id),
    rides,
    news.some(({ isTotals }) => isTotals),
  );
  const wanted = news.flatMap(({ date, isTotals, entries }): WantedEvents | [] => {
    const accountId = accounts.get(date)?.id;
    if (accountId === undefined) return [];
    const references = entries.flatMap(({ reference }) => reference ?? []);
    return {
      accountId,
      references,
      ...(isTotals && { after: latest.get(accountId)!.totals?.countedAt ?? -Infinity }),
    };
  });
  const events = await loadEvents(store, wanted, rides);
  return (date) => {
    const account = accounts.get(date);
    if (!account) return { entries: [], heardOn: undefined, totals: undefined, events: [], latest: 0 };
    return {
      ...latest.get(account.id)!,
      entries: netEntries(entriesIn(account, rides)),
      heardOn: lastWordOn(account, streamHeardOn),
      events: events.get(account.id) ?? [],
    };
  };
}

/** A class's last event is word of all its departures that are sent as events, so their standings fall due when its day changes. */
export async function touchStream({ sql, clock }: Transaction, classIds: readonly number[]): Promise<void> {
  await sql.query(
    `INSERT INTO "Touched" ("trainId", "classId", first, last, "isSettled")
     SELECT DISTINCT "trainId", c.id, date, date, true FROM "BookingAccount" JOIN "TrainClass" c ON c.id = "classId"
     WHERE c.id = ANY($1) AND date >= $2 AND "eventsHeardOn" IS NOT NULL`,
    [classIds, clock.today],
  );
}
