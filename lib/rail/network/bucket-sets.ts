import { sum } from "@/lib/collections";
import { quoted } from "@/lib/text";
import { hasBuckets } from "./buckets";
import type { Bucket, Stop, Ticket } from "./line";
import { nameKey } from "./name-key";
import { pairKey, ticketsOf } from "./tickets";

export const MAX_BUCKETS = 12;
export const MAX_PRICE = 10;
export const LEAD_RANGE = [0.05, 20] as const;
/** Thirds are typed as 33%, so shares may miss 100% by this much. */
const SHARE_SLACK = 0.0101;

export const BUCKETS_ASSUMPTION =
  "Prices are inputs, and nobody is assumed to buy a dearer or a cheaper bucket when their own is closed.";

/** A bucket as a planner states it. With no lead, one at half the price is taken to book twice as far ahead. */
export interface StatedBucket extends Pick<Bucket, "name" | "share" | "price"> {
  lead?: number;
}

/** The buckets of the tickets between two stations, by their ids. An end that is left out is any station. */
export interface BucketSet {
  origin?: string;
  destination?: string;
  buckets: StatedBucket[];
}

/** Why some buckets cannot divide a ticket, if they cannot. */
export function bucketsFault(buckets: readonly StatedBucket[]): string | undefined {
  if (buckets.length > MAX_BUCKETS) return `a station pair can have at most ${MAX_BUCKETS} buckets`;
  const keys = buckets.map(({ name }) => nameKey(name));
  const repeated = buckets.find((_, position) => keys.indexOf(keys[position]!) < position);
  if (repeated) return `the bucket ${quoted(repeated.name)} is given twice`;
  const total = sum(buckets.map(({ share }) => share));
  if (Math.abs(total - 1) <= SHARE_SLACK) return undefined;
  return `the shares of a station pair's buckets must add up to 100%, but these add up to ${Number((100 * total).toFixed(1))}%`;
}

/** The nest comes first, from its dearest. A bucket with the price of one stated before it is another seller's, and stands apart. */
function arranged(stated: readonly StatedBucket[]): Bucket[] {
  const total = sum(stated.map(({ share }) => share));
  const leadOf = ({ lead, price }: StatedBucket): number =>
    lead ?? Math.min(LEAD_RANGE[1], Math.max(LEAD_RANGE[0], 1 / price));
  // Leads are relative, so the buckets together book about as early as their ticket.
  const usualLead = Math.exp(sum(stated.map((bucket) => bucket.share * Math.log(leadOf(bucket)))) / total);
  const nested = stated
    .filter(({ price }, position) => stated.findIndex((other) => other.price === price) === position)
    .sort((a, b) => b.price - a.price);
  return [...nested, ...stated.filter((bucket) => !nested.includes(bucket))].map((bucket, position) => ({
    name: bucket.name,
    share: bucket.share / total,
    price: bucket.price,
    lead: Number((leadOf(bucket) / usualLead).toFixed(2)),
    nest: nested.length > 1 && position < nested.length ? position + 1 : null,
  }));
}

/**
 * A class's tickets, each once for every bucket of its set: that of its pair, or else of its origin, of its destination,
 * or of all tickets. Undefined if no ticket has one.
 */
export function ticketsInBuckets(stops: readonly Stop[], sets: readonly BucketSet[]): Ticket[] | undefined {
  if (sets.length === 0) return undefined;
  const byEnds = new Map(
    sets.map(({ origin = "", destination = "", buckets }) => [
      pairKey(origin, destination),
      arranged(buckets),
    ]),
  );
  const tickets = ticketsOf(stops).flatMap((ticket) => {
    const [origin, destination] = [stops[ticket.from]!.station, stops[ticket.to]!.station];
    const buckets =
      byEnds.get(pairKey(origin, destination)) ??
      byEnds.get(pairKey(origin, "")) ??
      byEnds.get(pairKey("", destination)) ??
      byEnds.get(pairKey("", ""));
    return buckets?.map((bucket) => ({ ...ticket, bucket })) ?? ticket;
  });
  return hasBuckets(tickets) ? tickets : undefined;
}
