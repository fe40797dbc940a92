import { isDeepStrictEqual } from "node:util";
import { groupBy, unique } from "@/lib/collections";
import { datedByArrival, type ReferencedEntry } from "@/lib/demand/bookings/booking-ledger";
import { salesByBucket, tallyBookings, type BookingEntry } from "@/lib/demand/bookings/tally-bookings";
import { daysBetween } from "@/lib/service-date";
import type { BookingAccount } from "./load-bookings";

/** The entries to store for a departure's totals. Undefined if they say nothing new, or are older than what is known. */
export function newTotals(
  { date, entries }: { date: string; entries: readonly ReferencedEntry[] },
  ticketCount: number,
  before: BookingAccount | undefined,
  { at, heardOn }: Pick<BookingAccount, "at" | "heardOn">,
): ReferencedEntry[] | undefined {
  const tally = tallyBookings(date, ticketCount, entries);
  const events = entries.filter(({ reference }) => reference !== null);
  if (before) {
    const was = tallyBookings(date, ticketCount, before.ledger.entries);
    const isSame = isDeepStrictEqual(
      [tally.passengers, tally.waitlisted, salesByBucket(entries)],
      [was.passengers, was.waitlisted, salesByBucket(before.ledger.entries)],
    );
    const bringsDates = Boolean(tally.log?.counts.length) && !before.tally.log;
    if (at < before.at || (isSame && !bringsDates && !events.some((event) => before.ledger.isNews(event))))
      return undefined;
  }
  if (events.length > 0) return [...entries];

  const bucketOf = ({ bucket }: BookingEntry): string | undefined => bucket;
  const [now, earlier] = [groupBy(entries, bucketOf), groupBy(before?.ledger.entries ?? [], bucketOf)];
  // Totals that begin to name buckets, or stop, say nothing of when each was booked.
  const isNamedAlike = now.size === 0 || earlier.size === 0 || now.has(undefined) === earlier.has(undefined);
  return unique([...now.keys(), ...earlier.keys()]).flatMap((bucket) => {
    const [own, was] = [now, earlier].map((groups) =>
      tallyBookings(date, ticketCount, groups.get(bucket) ?? []),
    );
    const last =
      before && isNamedAlike ? { tally: was!, daysAhead: daysBetween(before.heardOn, date) } : undefined;
    return datedByArrival(own!, daysBetween(heardOn, date), last)
      .filter(({ passengers, waitlisted }) => passengers !== 0 || waitlisted !== 0)
      .map((entry) => ({ ...entry, reference: null, bucket }));
  });
}
