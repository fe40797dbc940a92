import { sum, zeros } from "@/lib/collections";
import { apportion, isInBucket, pairsIn, sharesOf } from "@/lib/rail/network/buckets";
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
  let guessed = 0;
  const sold = pairs.flatMap((members, pair) => {
    const own = members.map((ticket) => Math.max(0, Math.round(named[ticket]!)));
    const rest = soldByPair[pair]! - sum(own);
    // Cancellations that name no bucket come off them all.
    if (rest <= 0) return apportion(soldByPair[pair]!, own);
    if (members.length > 1) guessed += rest;
    return apportion(
      rest,
      members.map((ticket) => booked[ticket]!),
    ).map((count, position) => count + own[position]!);
  });
  const others =
    unknown.size > 0 ? ` The train has no bucket ${listedFew([...unknown], 3)} on those tickets.` : "";
  const note = `${counted(guessed, "booking names", "bookings name")} none of the train's buckets, so the sales of each bucket are partly a guess from the booking curves.${others}`;
  return { sold, weights: toCome, notes: guessed > 0 ? [note] : [] };
}
