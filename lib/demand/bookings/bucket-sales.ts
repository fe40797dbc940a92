import { sum, sumOver, zeros } from "@/lib/collections";
import { isInBucket, pairsIn, sharesOf } from "@/lib/rail/network/buckets";
import { spreadOverBuckets } from "@/lib/rail/network/even-buckets";
import type { Ticket } from "@/lib/rail/network/line";
import type { BucketsOnSale } from "@/lib/rail/network/split-inputs";
import { counted, listedFew, quoted } from "@/lib/text";
import { curvesInBuckets } from "./bucket-curves";
import type { BookingEntry } from "./tally-bookings";
import { sharesBookedBy, type TripCurves } from "./trip-curves";

/** By ticket, the weight of each bucket among its pair's requests that have come when a day begins, and among those still to come. */
export function bucketWeights(
  tickets: readonly Ticket[],
  curves: TripCurves,
  daysBefore: number,
): Record<"booked" | "toCome", number[]> {
  const [shares, passed] = [sharesOf(tickets), sharesBookedBy(curvesInBuckets(curves, tickets), daysBefore)];
  return {
    booked: shares.map((share, ticket) => share * passed[ticket]!),
    toCome: shares.map((share, ticket) => share * (1 - passed[ticket]!)),
  };
}

/**
 * Divides a departure's sales by pair, and its demand still to come, among buckets. A booking that names none of its ticket's
 * buckets still has its seat, and is counted in those that are likely to have booked by now.
 */
export function bucketsOnSale(
  tickets: readonly Ticket[],
  curves: TripCurves,
  daysBefore: number,
  soldByPair: readonly number[],
  entries: readonly BookingEntry[],
): BucketsOnSale & { notes: string[] } {
  const pairs = pairsIn(tickets);
  const named = zeros(tickets.length);
  const unknown = new Set<string>();
  for (const { ticket: pair, bucket, passengers } of entries) {
    if (bucket === undefined || !pairs[pair]) continue;
    const ticket = pairs[pair].find((member) => isInBucket(tickets[member]!, bucket));
    if (ticket !== undefined) named[ticket]! += passengers;
    else if (pairs[pair].length > 1) unknown.add(quoted(bucket));
  }
  const { booked, toCome } = bucketWeights(tickets, curves, daysBefore);
  const stated = named.map((count) => Math.max(0, Math.round(count)));
  const rest = pairs.map((members, pair) => soldByPair[pair]! - sumOver(members, stated));
  // Cancellations that name no bucket come off them all.
  const known = spreadOverBuckets(
    tickets,
    rest.map((count, pair) => soldByPair[pair]! - Math.max(0, count)),
    stated,
  );
  const guesses = spreadOverBuckets(
    tickets,
    rest.map((count) => Math.max(0, count)),
    booked,
  );
  const sold = known.map((count, ticket) => count + guesses[ticket]!);
  const guessed = sum(rest.filter((count, pair) => count > 0 && pairs[pair]!.length > 1));
  const others =
    unknown.size > 0 ? ` The train has no bucket ${listedFew([...unknown], 3)} on those station pairs.` : "";
  const note = `${counted(guessed, "booking names", "bookings name")} none of the train's buckets, so the sales of each bucket are partly a guess from the booking curves.${others}`;
  return { sold, weights: toCome, notes: guessed > 0 ? [note] : [] };
}
