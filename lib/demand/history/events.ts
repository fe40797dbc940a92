import { entryOf } from "@/lib/collections";
import { daysBetween } from "@/lib/service-date";

/** A holiday or an event. Those of one name are taken to move demand alike. */
export interface CalendarEvent {
  name: string;
  first: string;
  last: string;
  /** The change that the planner expects against an ordinary day; null to learn it from earlier ones. */
  percent: number | null;
  /** Set for an event of one train, rather than of all. */
  isOwn?: boolean;
}

export const MAX_EVENTS = 5000;
export const MAX_EVENT_DAYS = 366;
/** Of an event or an adjustment. */
export const MAX_PERCENT = 1000;

/**
 * Finds a date's event. Where several overlap, one with a stated figure holds before one without. Then comes the most
 * particular: the shortest, the train's own, and the first given.
 */
export function eventFinder(events: readonly CalendarEvent[]): (date: string) => CalendarEvent | undefined {
  const byMonth = new Map<number, CalendarEvent[]>();
  for (const event of events)
    for (let month = monthOf(event.first); month <= monthOf(event.last); month++)
      entryOf(byMonth, month, () => []).push(event);
  return (date) =>
    byMonth
      .get(monthOf(date))
      ?.filter(({ first, last }) => first <= date && date <= last)
      .sort(byPrecedence)[0];
}

function byPrecedence(a: CalendarEvent, b: CalendarEvent): number {
  return (
    Number(a.percent === null) - Number(b.percent === null) ||
    daysBetween(a.first, a.last) - daysBetween(b.first, b.last) ||
    Number(!a.isOwn) - Number(!b.isOwn)
  );
}

function monthOf(date: string): number {
  return 12 * Number(date.slice(0, 4)) + Number(date.slice(5, 7));
}
