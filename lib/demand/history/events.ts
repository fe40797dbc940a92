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

/** Finds a date's event. Where several overlap, the most particular holds: the shortest, then the train's own, then the first given. */
export function eventFinder(events: readonly CalendarEvent[]): (date: string) => CalendarEvent | undefined {
  const byMonth = new Map<number, CalendarEvent[]>();
  for (const event of events)
    for (let month = monthOf(event.first); month <= monthOf(event.last); month++)
      entryOf(byMonth, month, () => []).push(event);
  const lengthOf = ({ first, last }: CalendarEvent): number => daysBetween(first, last);
  return (date) =>
    byMonth
      .get(monthOf(date))
      ?.filter(({ first, last }) => first <= date && date <= last)
      .reduce<CalendarEvent | undefined>(
        (best, event) =>
          best && (lengthOf(best) - lengthOf(event) || Number(!!event.isOwn) - Number(!!best.isOwn)) <= 0
            ? best
            : event,
        undefined,
      );
}

function monthOf(date: string): number {
  return 12 * Number(date.slice(0, 4)) + Number(date.slice(5, 7));
}
