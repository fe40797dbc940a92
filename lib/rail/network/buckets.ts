import { sum, sumOver, unique } from "@/lib/collections";
import { withoutNoise } from "@/lib/without-noise";
import type { Bucket, Ticket } from "./line";
import { nameKey } from "./name-key";

// How a list of tickets with buckets relates to the plain list of pairs.

export function hasBuckets(tickets: readonly Ticket[] = []): boolean {
  return tickets.some(({ bucket }) => bucket !== undefined);
}

/** In the order in which they first appear. */
export function bucketNames(tickets: readonly Ticket[]): string[] {
  return unique(tickets.flatMap(({ bucket }) => bucket?.name ?? []));
}

export function isInBucket({ bucket }: Ticket, name: string): boolean {
  return bucket !== undefined && (bucket.name === name || nameKey(bucket.name) === nameKey(name));
}

/** For each pair of stations in turn, its indexes among the tickets. */
export function pairsIn(tickets: readonly Ticket[]): number[][] {
  const pairs: number[][] = [];
  tickets.forEach(({ from, to }, ticket) => {
    const before = tickets[ticket - 1];
    if (before?.from === from && before.to === to) pairs.at(-1)!.push(ticket);
    else pairs.push([ticket]);
  });
  return pairs;
}

/** Each pair's nested buckets, from the dearest. */
export function nestsIn(tickets: readonly Ticket[]): number[][] {
  const nests: number[][] = [];
  tickets.forEach(({ bucket }, ticket) => {
    if (bucket?.nest === 1) nests.push([ticket]);
    else if (bucket?.nest) nests.at(-1)!.push(ticket);
  });
  return nests;
}

export function hasCheaper(tickets: readonly Ticket[], ticket: number): boolean {
  return (tickets[ticket + 1]?.bucket?.nest ?? 0) > 1;
}

/** Each nested bucket's amount together with those of the cheaper ones, which is what its ceiling counts. */
export function withCheaper(tickets: readonly Ticket[], amounts: ArrayLike<number>): number[] {
  const totals = Array.from(amounts);
  for (let ticket = tickets.length - 2; ticket >= 0; ticket--)
    if (hasCheaper(tickets, ticket)) totals[ticket]! += totals[ticket + 1]!;
  return totals;
}

/** Each pair's amount, over all its buckets. */
export function totalsByPair(tickets: readonly Ticket[], amounts: readonly number[]): readonly number[] {
  return hasBuckets(tickets) ? pairsIn(tickets).map((members) => sumOver(members, amounts)) : amounts;
}

/** Each bucket's amount over all pairs, in the order of `bucketNames`. */
export function totalsByBucket(tickets: readonly Ticket[], amounts: ArrayLike<number>): number[] {
  const totals = new Map<string, number>();
  tickets.forEach(({ bucket }, ticket) => {
    if (bucket) totals.set(bucket.name, (totals.get(bucket.name) ?? 0) + amounts[ticket]!);
  });
  return [...totals.values()];
}

/** Parts that all weigh nothing share the total equally. */
export function inProportion(total: number, weights: readonly number[]): number[] {
  const weight = sum(weights);
  return weights.map((own) => withoutNoise(weight > 0 ? (total * own) / weight : total / weights.length));
}

/** A whole number in whole parts, by the largest remainders. */
export function apportion(total: number, weights: readonly number[]): number[] {
  const exact = inProportion(total, weights);
  const parts = exact.map(Math.floor);
  const byRemainder = [...exact.keys()].sort((a, b) => (exact[b]! % 1) - (exact[a]! % 1));
  for (const part of byRemainder.slice(0, total - sum(parts))) parts[part]! += 1;
  return parts;
}

export function sharesOf(tickets: readonly Ticket[]): number[] {
  return tickets.map(({ bucket }) => bucket?.share ?? 1);
}

/** Whether two lists on the same stops sell the same buckets, whatever their shares and prices. */
export function areSameBuckets(a: readonly Ticket[] = [], b: readonly Ticket[] = []): boolean {
  if (!hasBuckets(a) || !hasBuckets(b)) return hasBuckets(a) === hasBuckets(b);
  return (
    a.length === b.length &&
    a.every(
      ({ bucket }, ticket) =>
        bucket?.name === b[ticket]!.bucket?.name && bucket?.nest === b[ticket]!.bucket?.nest,
    )
  );
}

/** How a row for another program names its bucket. A ticket with none has neither field. */
export function bucketFields(bucket: Bucket | undefined): { bucket?: string; nest?: number | null } {
  return bucket ? { bucket: bucket.name, nest: bucket.nest } : {};
}
