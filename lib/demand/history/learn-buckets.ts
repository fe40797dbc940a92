import { groupBy, sum } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import {
  LEAD_RANGE,
  MAX_BUCKETS,
  MAX_PRICE,
  type BucketSet,
  type StatedBucket,
} from "@/lib/rail/network/bucket-sets";
import type { Stop } from "@/lib/rail/network/line";
import { normalMoney } from "@/lib/rail/network/money";
import { ticketsOf } from "@/lib/rail/network/tickets";

/** The sales of one pair under one bucket's name, or at one price where the history names no buckets. */
export interface BucketTally {
  pair: number;
  label: string | number;
  passengers: number;
  /** The passengers whose price is known, with the sum of its logarithm. The same for their days ahead, counted from 1. */
  price: LogSum;
  lead: LogSum;
}

export interface LogSum {
  count: number;
  total: number;
}

export interface LearnedBuckets {
  sets: BucketSet[];
  /** By pair: what the prices show the fare to be, for the pairs that have none. */
  fares: (string | null)[];
}

/** Sales with a price but no bucket are sorted by their share of the fare, from these up. */
const PRICE_BANDS = [
  ["Full", 0.9],
  ["Saver", 0.6],
  ["Promo", 0],
] as const;
/** Where a pair has no fare, it is taken to be the price that this share of its passengers paid at most. */
const FULL_PRICE_QUANTILE = 0.95;
/** A pair with this many passengers has shares of its own, in which the whole class counts as so many more. */
const OWN_SHARES_FROM = 50;
const POOLED_PASSENGERS = 20;
const ROUNDS = 30;

const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));

/** Buckets from one class's past sales. Prices and leads are the whole class's, and busy pairs have their own shares. */
export function learnBuckets(
  stops: readonly Stop[],
  given: readonly BucketTally[],
  fares: readonly (string | null)[],
): LearnedBuckets {
  const sold = given.filter(({ passengers }) => passengers > 0);
  const tallies = [...groupBy(sold, ({ pair }) => pair)].flatMap(([pair, own]) =>
    named(own, Number(fares[pair])),
  );
  const totals = [...groupBy(tallies, ({ label }) => String(label))]
    .map(([name, own]) => ({ name, passengers: passengersOf(own) }))
    .sort((a, b) => b.passengers - a.passengers);
  if (totals.length > MAX_BUCKETS)
    throw new InputError(
      `the sales name ${totals.length} buckets, and a train can have at most ${MAX_BUCKETS}`,
    );

  const knownFares = new Map(
    fares.flatMap((fare, pair) => (Number(fare) > 0 ? [[pair, Math.log(Number(fare))] as const] : [])),
  );
  const [prices, leads] = [fitEffects(tallies, "price", knownFares), fitEffects(tallies, "lead", new Map())];
  const all = passengersOf(tallies);
  const bucketsWith = (shareOf: (total: (typeof totals)[number]) => number): StatedBucket[] =>
    totals.map((total) => {
      const lead = leads.ofBucket.get(total.name);
      return {
        name: total.name,
        share: rounded(shareOf(total), 4),
        price: Math.min(MAX_PRICE, rounded(Math.exp(prices.ofBucket.get(total.name) ?? 0), 2)),
        ...(lead !== undefined && { lead: Math.max(LEAD_RANGE[0], rounded(Math.exp(lead), 2)) }),
      };
    });

  const tickets = ticketsOf(stops);
  const ofPairs = [...groupBy(tallies, ({ pair }) => pair)].flatMap(([pair, own]): BucketSet[] => {
    const count = passengersOf(own);
    if (count < OWN_SHARES_FROM || count === all) return [];
    const { from, to } = tickets[pair]!;
    const buckets = bucketsWith(
      ({ name, passengers }) =>
        (passengersOf(own.filter(({ label }) => label === name)) + (POOLED_PASSENGERS * passengers) / all) /
        (count + POOLED_PASSENGERS),
    );
    return [{ origin: stops[from]!.station, destination: stops[to]!.station, buckets }];
  });
  return {
    sets:
      totals.length > 1 ? [{ buckets: bucketsWith(({ passengers }) => passengers / all) }, ...ofPairs] : [],
    fares: fares.map((fare, pair) =>
      fare === null && prices.ofPair.has(pair)
        ? normalMoney(Math.exp(prices.ofPair.get(pair)!).toFixed(2))
        : null,
    ),
  };
}

const passengersOf = (tallies: readonly BucketTally[]): number =>
  sum(tallies.map(({ passengers }) => passengers));

/** One pair's tallies, with each price replaced by the name of its band. */
function named(tallies: BucketTally[], fare: number): BucketTally[] {
  if (typeof tallies[0]!.label === "string") return tallies;
  const byPrice = tallies.toSorted((a, b) => Number(a.label) - Number(b.label));
  let left = FULL_PRICE_QUANTILE * passengersOf(tallies);
  const full = fare || Number(byPrice.find(({ passengers }) => (left -= passengers) <= 0)!.label);
  return tallies.map((tally) => ({
    ...tally,
    label: PRICE_BANDS.find(([, least]) => Number(tally.label) >= least * full)![0],
  }));
}

/**
 * Parts each mean logarithm into an effect of the pair and one of the bucket, by turns, so that a bucket which sells mostly
 * on long trips does not seem dear or early for that. With no pair's effect given, the greatest bucket's is 0.
 */
function fitEffects(
  tallies: readonly BucketTally[],
  measure: "price" | "lead",
  given: ReadonlyMap<number, number>,
): { ofPair: Map<number, number>; ofBucket: Map<string, number> } {
  const cells = tallies.filter((tally) => tally[measure].count > 0);
  const [byPair, byBucket] = [
    groupBy(cells, ({ pair }) => pair),
    groupBy(cells, ({ label }) => String(label)),
  ];
  const [ofPair, ofBucket] = [new Map<number, number>(), new Map<string, number>()];
  const meanLess = (own: BucketTally[], other: (tally: BucketTally) => number): number =>
    sum(own.map((tally) => tally[measure].total - tally[measure].count * other(tally))) /
    sum(own.map((tally) => tally[measure].count));
  const isAnchored = cells.some(({ pair }) => given.has(pair));
  for (let round = 0; round <= ROUNDS; round++) {
    if (round > 0)
      for (const [name, own] of byBucket)
        ofBucket.set(
          name,
          meanLess(own, ({ pair }) => ofPair.get(pair)!),
        );
    const top = Math.max(...ofBucket.values());
    if (!isAnchored) for (const [name, effect] of ofBucket) ofBucket.set(name, effect - top);
    for (const [pair, own] of byPair)
      ofPair.set(pair, given.get(pair) ?? meanLess(own, ({ label }) => ofBucket.get(String(label)) ?? 0));
  }
  return { ofPair, ofBucket };
}
