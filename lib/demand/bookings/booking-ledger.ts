// How totals, events and time combine. A departure has sold what its latest totals say, plus every event that happened after those were
// counted. Each event counts once. Neither depends on the order in which they arrive.

import { entryOf, groupBy, unique } from "@/lib/collections";
import { nameKey } from "@/lib/rail/network/name-key";
import type { BookingEntry } from "./tally-bookings";

export interface ReferencedEntry extends BookingEntry {
  /** Null for an entry that is only a part of the departure's totals. */
  reference: string | null;
  /** The sender's id for the event, or else its own time, if it has either. */
  mark?: string;
}

export interface BookingEvent extends ReferencedEntry {
  reference: string;
  /** When it happened, in milliseconds. */
  time: number;
}

/** With no mark, a booking has one sale and one place on the waiting list. What undoes or moves those can happen once on each day. */
function kindOf({ passengers, waitlisted, daysAhead }: BookingEntry): string {
  if (passengers < 0) return `cancelled ${daysAhead}`;
  if (waitlisted < 0) return `${passengers > 0 ? "confirmed" : "left"} ${daysAhead}`;
  return passengers > 0 ? "sold" : "waitlisted";
}

/** What makes two entries the same event, if they do not name different buckets. */
export function eventKey(event: ReferencedEntry): string {
  return `${event.ticket}\t${event.reference}\t${event.mark ?? kindOf(event)}`;
}

export const bucketKey = ({ bucket }: BookingEntry): string => (bucket ? nameKey(bucket) : "");

/**
 * Each event once, from all the rows of some references in the order of their arrival. A later row corrects an earlier one. An event that
 * comes both with and without its bucket has it, and one that names none has that of the rest of its booking.
 */
function distinctEvents(rows: readonly BookingEvent[]): BookingEvent[] {
  const events = [...groupBy(rows, eventKey).values()].flatMap((same) => {
    if (same.length === 1) return same;
    const named = same.filter(({ bucket }) => bucket);
    return [...new Map((named.length > 0 ? named : same).map((row) => [bucketKey(row), row])).values()];
  });
  if (!events.some(({ bucket }) => bucket)) return events;
  return [...groupBy(events, ({ ticket, reference }) => `${ticket}\t${reference}`).values()].flatMap(
    (booking) => {
      const named = booking.filter(({ bucket }) => bucket);
      return unique(named.map(bucketKey)).length === 1
        ? booking.map((event) => ({ ...event, bucket: event.bucket ?? named[0]!.bucket }))
        : booking;
    },
  );
}

/** An event from a file has no mark, and may come again with one, whole or seat by seat. The form that is dated first counts. */
function withoutTwins(events: BookingEvent[]): BookingEvent[] {
  if (events.every(({ mark }) => mark) || !events.some(({ mark }) => mark)) return events;
  const likeness = (event: BookingEvent): string =>
    `${eventKey({ ...event, mark: undefined })}\t${bucketKey(event)}`;
  return [...groupBy(events, likeness).values()].flatMap((alike) => {
    const plain = alike.find(({ mark }) => !mark);
    if (!plain) return alike;
    const marked = alike.filter(({ mark }) => mark).sort((a, b) => a.time - b.time);
    const twins = [marked, ...marked.map((event) => [event])].find(
      (own) => netEntries(own, [plain]).length === 0,
    );
    if (!twins?.[0]) return alike;
    return twins[0].time <= plain.time ? marked : alike.filter((event) => !twins.includes(event));
  });
}

/** The events that totals counted at a time do not include. */
export function eventsAfter(rows: readonly BookingEvent[], countedAt = -Infinity): BookingEvent[] {
  return withoutTwins(distinctEvents(rows)).filter(({ time }) => time > countedAt);
}

/** An entry for each station pair and bucket, in one order. A count is negative while a cancellation waits for its sale. */
export function netEntries(
  added: readonly BookingEntry[],
  taken: readonly BookingEntry[] = [],
): BookingEntry[] {
  const net = new Map<string, BookingEntry>();
  for (const [entries, sign] of [
    [added, 1],
    [taken, -1],
  ] as const)
    for (const { ticket, bucket, passengers, waitlisted } of entries) {
      const entry = entryOf(net, `${ticket} ${bucket ?? ""}`, () => ({
        ticket,
        bucket,
        passengers: 0,
        waitlisted: 0,
        daysAhead: null,
      }));
      entry.passengers += sign * passengers;
      entry.waitlisted += sign * waitlisted;
    }
  return [...net.values()]
    .filter(({ passengers, waitlisted }) => passengers !== 0 || waitlisted !== 0)
    .sort((a, b) => a.ticket - b.ticket || ((a.bucket ?? "") < (b.bucket ?? "") ? -1 : 1));
}
