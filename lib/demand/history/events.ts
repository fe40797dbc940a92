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

/** Finds a date's event. Where several overlap, the most particular holds: the shortest, then the train's own, then the first given. */
export function eventFinder(events: readonly CalendarEvent[]): (date: string) => CalendarEvent | undefined {
  const shortestFirst = events
    .map((event) => ({ event, length: daysBetween(event.first, event.last) }))
    .sort((a, b) => a.length - b.length || Number(b.event.isOwn ?? false) - Number(a.event.isOwn ?? false))
    .map(({ event }) => event);
  return (date) => shortestFirst.find(({ first, last }) => first <= date && date <= last);
}
