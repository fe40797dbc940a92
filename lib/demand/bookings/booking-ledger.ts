import { zeros } from "@/lib/collections";
import { nameKey } from "@/lib/rail/network/name-key";
import type { DatedSales } from "../history/sales-day";
import { MAX_DAYS_BEFORE } from "./booking-curve";
import { bookingEntriesOf, type BookingEntry } from "./tally-bookings";

export interface ReferencedEntry extends BookingEntry {
  /** Null for an entry that is part of the departure's totals. */
  reference: string | null;
}

/** Word of one departure's sales. Totals replace all that came before them, and events add to it. */
export interface BookingBatch {
  isTotals: boolean;
  entries: readonly ReferencedEntry[];
}

/** Totals that are further apart than this do not tell on which days people booked. */
const LONGEST_GAP_DAYS = 2;
/** So few book earlier than this that first totals from then are as good as the whole story. */
const OPENING_DAYS = 60;

/** What makes two entries the same event. A cancellation may bear its sale's reference, and one booking may be cancelled bit by bit. */
export function eventKey({
  ticket,
  reference,
  passengers,
  waitlisted,
  daysAhead,
  bucket = "",
}: ReferencedEntry): string {
  const kind =
    passengers < 0 || waitlisted < 0
      ? `cancelled ${daysAhead ?? ""}`
      : passengers > 0
        ? "sold"
        : "waitlisted";
  return `${ticket}\t${reference}\t${kind}\t${bucket && nameKey(bucket)}`;
}

/** An event that was first sent without its bucket is the same event when it comes again with it. */
const keyWithoutBucket = (event: ReferencedEntry): string => eventKey({ ...event, bucket: undefined });

/** A departure's sales so far, from its batches in the order of their arrival. */
export class BookingLedger {
  private totals: readonly BookingEntry[] = [];
  private events = new Map<string, ReferencedEntry>();
  /** Events that later totals have taken in. They must not count again if they are sent again. */
  private readonly absorbed = new Set<string>();

  constructor(batches: readonly BookingBatch[] = []) {
    for (const batch of batches) this.add(batch);
  }

  get entries(): BookingEntry[] {
    return [...this.totals, ...this.events.values()];
  }

  add({ isTotals, entries }: BookingBatch): void {
    if (isTotals) {
      for (const key of this.events.keys()) this.absorbed.add(key);
      this.events = new Map();
      this.totals = entries.filter(({ reference }) => reference === null);
    }
    for (const entry of entries) {
      if (entry.reference === null || (!isTotals && this.isAbsorbed(entry))) continue;
      if (entry.bucket) this.events.delete(keyWithoutBucket(entry));
      this.events.set(eventKey(entry), entry);
    }
  }

  /** Whether an event would change anything. One that is sent again with other figures corrects the first. */
  isNews(event: ReferencedEntry): boolean {
    const known = this.events.get(eventKey(event));
    return known
      ? known.passengers !== event.passengers || known.waitlisted !== event.waitlisted
      : !this.isAbsorbed(event);
  }

  private isAbsorbed(event: ReferencedEntry): boolean {
    return this.absorbed.has(eventKey(event)) || this.absorbed.has(keyWithoutBucket(event));
  }
}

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
