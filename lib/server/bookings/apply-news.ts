import { isDeepStrictEqual } from "node:util";
import { dateIn, type Clock } from "@/lib/clock";
import { entryOf, groupBy } from "@/lib/collections";
import {
  bucketKey,
  eventKey,
  eventsAfter,
  netEntries,
  type BookingEvent,
  type ReferencedEntry,
} from "@/lib/demand/bookings/booking-ledger";
import { datedTotals } from "@/lib/demand/bookings/dated-totals";
import { tallyBookings, type BookingEntry } from "@/lib/demand/bookings/tally-bookings";
import { daysBetween } from "@/lib/service-date";
import type { StoredEvent, StoredTotals } from "./booking-rows";

/** A sender's clock may run this far ahead. A later time is taken as now, since it would shut out all that follows. */
const CLOCK_SLACK_MS = 5 * 60_000;

export function believedTime(stated: number | undefined, now: number): number | undefined {
  return stated !== undefined && stated > now + CLOCK_SLACK_MS ? undefined : stated;
}

export interface NewsEntry extends ReferencedEntry {
  /** For an event, in milliseconds: when it happened if it says so, or else the latest that it can have. */
  at?: number;
  notAfter?: number;
}

/** Word of one departure's sales. */
export interface News {
  date: string;
  isTotals: boolean;
  entries: NewsEntry[];
  /** For totals that say when they were counted. */
  countedAt?: number;
  /** Tells the tickets that totals say nothing of, which keep their stored sales. */
  isUnseen?: (ticket: number) => boolean;
}

/** What is stored of a departure that bears on some news. */
export interface Known {
  /** Net, by ride and bucket. */
  entries: BookingEntry[];
  heardOn: string | undefined;
  totals: StoredTotals | undefined;
  /** All the rows of the references in the news. For totals, also those of any reference with an event since the stored ones. */
  events: StoredEvent[];
  /** The time of the latest totals or event. */
  latest: number;
}

/** What to store for some news. */
export interface Applied {
  entries: BookingEntry[];
  totals?: Pick<StoredTotals, "entries" | "countedAt">;
  events: BookingEvent[];
  isChange: boolean;
}

interface Arrival {
  clock: Clock;
  importId: number | null;
  rideCount: number;
}

/** Undefined for totals that are older than those stored. */
export function applyNews(news: News, known: Known, arrival: Arrival): Applied | undefined {
  const now = arrival.clock.now.getTime();
  // What gives no time of its own comes after all that is known, even within one millisecond.
  const stamp = Math.max(now, known.latest + 1);
  const timeOf = (stated: number | undefined): number | undefined => believedTime(stated, now);
  return news.isTotals
    ? applyTotals(news, known, arrival, timeOf(news.countedAt) ?? stamp)
    : applyEvents(news, known, arrival, stamp, timeOf);
}

function applyEvents(
  news: News,
  known: Known,
  { importId }: Arrival,
  stamp: number,
  timeOf: (stated: number | undefined) => number | undefined,
): Applied {
  const byKey = groupBy(known.events, eventKey);
  const countedAt = known.totals?.countedAt;
  const events: StoredEvent[] = [];
  let isChange = false;
  for (const { at, notAfter = stamp, ...entry } of news.entries) {
    const same = entryOf(byKey, eventKey(entry), () => []);
    // An event that comes again keeps the time that it was first given.
    const time = timeOf(at) ?? same.at(-1)?.time ?? Math.min(stamp, notAfter);
    const event = { ...entry, reference: entry.reference!, time, importId };
    const alike = same.filter((row) => bucketKey(row) === bucketKey(event));
    const isRepeat = alike.length > 0 && areSame(alike.at(-1)!, event);
    if (isRepeat && alike.some((row) => row.importId === importId && areSame(row, event))) continue;
    isChange ||=
      !isRepeat &&
      time > (countedAt ?? -Infinity) &&
      Boolean(event.bucket ?? !same.some(({ bucket }) => bucket));
    same.push(event);
    events.push(event);
  }
  const entries = netEntries(
    [...known.entries, ...eventsAfter([...known.events, ...events], countedAt)],
    eventsAfter(known.events, countedAt),
  );
  return { entries, events, isChange: isChange || !isDeepStrictEqual(entries, known.entries) };
}

function areSame(a: BookingEvent, b: BookingEvent): boolean {
  return a.passengers === b.passengers && a.waitlisted === b.waitlisted && a.time === b.time;
}

function applyTotals(
  { date, entries: given, isUnseen }: News,
  known: Known,
  { clock, rideCount }: Arrival,
  countedAt: number,
): Applied | undefined {
  if (known.totals && countedAt < known.totals.countedAt) return undefined;
  const since = eventsAfter(known.events, known.totals?.countedAt);
  const before = [...(known.totals?.entries ?? []), ...since.filter(({ time }) => time <= countedAt)];
  const seen = new Set(given.map(({ ticket }) => ticket));
  const counted = [...given, ...before.filter(({ ticket }) => !seen.has(ticket) && isUnseen?.(ticket))];
  const totals = datedTotals(
    date,
    rideCount,
    { entries: counted, daysAhead: daysBetween(dateIn(clock.timeZone, new Date(countedAt)), date) },
    known.heardOn ? { entries: before, daysAhead: daysBetween(known.heardOn, date) } : undefined,
  );
  // Rows of a file that have a reference are in its totals, and must not count again if they come as events.
  const keys = new Set(known.events.map(eventKey));
  const events = given.flatMap((entry) =>
    entry.reference === null || keys.has(eventKey(entry))
      ? []
      : { ...entry, reference: entry.reference, time: countedAt },
  );
  const entries = netEntries([...totals, ...since.filter(({ time }) => time > countedAt)]);
  const bringsDates =
    Boolean(tallyBookings(date, rideCount, counted).log?.counts.length) &&
    !tallyBookings(date, rideCount, before).log;
  const isChange =
    !known.heardOn || bringsDates || events.length > 0 || !isDeepStrictEqual(entries, known.entries);
  return { entries, events, totals: { entries: totals, countedAt }, isChange };
}
