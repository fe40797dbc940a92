import { groupBy, unique, zeros } from "@/lib/collections";
import type { DatedSales } from "../history/sales-day";
import { MAX_DAYS_BEFORE } from "./booking-curve";
import { bookingEntriesOf, tallyBookings, type BookingEntry } from "./tally-bookings";

/** Totals that are further apart than this do not tell on which days people booked. */
const LONGEST_GAP_DAYS = 2;
/** So few book earlier than this that first totals from then are as good as the whole story. */
const OPENING_DAYS = 60;

/**
 * Totals that carry no booking dates, as dated entries: what has changed since the last totals was booked on this day.
 * Booking curves can then be learned from a system that only sends totals, if it sends them often and from the start.
 */
export function datedByArrival(
  totals: DatedSales,
  daysAhead: number,
  last: { tally: DatedSales; daysAhead: number } | undefined,
): BookingEntry[] {
  const canDate = last
    ? last.tally.log !== undefined && last.daysAhead - daysAhead <= LONGEST_GAP_DAYS
    : daysAhead >= OPENING_DAYS;
  if (totals.log || !canDate || daysAhead < 0) return bookingEntriesOf(totals);

  const earlier = last ? bookingEntriesOf({ ...last.tally, waitlisted: undefined }) : [];
  const net = zeros(totals.passengers.length);
  for (const { ticket, passengers } of earlier) net[ticket]! += passengers;
  const changes = net.map((before, ticket) => ({
    ticket,
    passengers: totals.passengers[ticket]! - before,
    waitlisted: totals.waitlisted?.[ticket] ?? 0,
    daysAhead: Math.min(daysAhead, MAX_DAYS_BEFORE),
  }));
  return [...earlier, ...changes];
}

/** What was known of a departure when some totals were counted. */
export interface KnownBefore {
  entries: readonly BookingEntry[];
  daysAhead: number;
}

/** The entries to keep for new totals: as few as say the same, with the days of booking that they give or that can be told. */
export function datedTotals(
  date: string,
  ticketCount: number,
  { entries, daysAhead }: KnownBefore,
  before: KnownBefore | undefined,
): BookingEntry[] {
  const bucketOf = ({ bucket }: BookingEntry): string | undefined => bucket;
  const [now, earlier] = [groupBy(entries, bucketOf), groupBy(before?.entries ?? [], bucketOf)];
  // Totals that begin to name buckets, or stop, say nothing of when each was booked.
  const isNamedAlike = now.size === 0 || earlier.size === 0 || now.has(undefined) === earlier.has(undefined);
  return unique([...now.keys(), ...earlier.keys()]).flatMap((bucket) => {
    const [own, was] = [now, earlier].map((groups) =>
      tallyBookings(date, ticketCount, groups.get(bucket) ?? []),
    );
    const last = before && isNamedAlike ? { tally: was!, daysAhead: before.daysAhead } : undefined;
    // However long the gap, nothing can have been booked in it if the totals are as they were.
    const isAsBefore =
      last?.tally.log &&
      !own!.log?.counts.length &&
      own!.passengers.every((count, ticket) => count === was!.passengers[ticket]);
    return (
      isAsBefore
        ? bookingEntriesOf({ ...was!, waitlisted: own!.waitlisted })
        : datedByArrival(own!, daysAhead, last)
    )
      .filter(({ passengers, waitlisted }) => passengers !== 0 || waitlisted !== 0)
      .map((entry) => ({ ...entry, bucket }));
  });
}
