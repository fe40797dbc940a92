import { entryOf } from "@/lib/collections";
import { apportion, bucketNames, inProportion, pairsIn, sharesOf, totalsByBucket } from "./buckets";
import type { Ticket } from "./line";

/** A seat that was rounded up in one bucket of a pair, and could go to another that was rounded down. */
interface Trade {
  from: number;
  to: number;
  /** How much further from their exact amounts the two would be. */
  cost: number;
}

const NOISE = 1e-6;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/**
 * Moves rounded seats between the buckets of each pair, until every bucket's total over the train is as near its exact one as can be.
 * Rounding each pair alone would give all the odd seats to one bucket. Pairs keep their totals, and no amount passes its floor or ceiling.
 */
export function evenOutBuckets(
  tickets: readonly Ticket[],
  exact: readonly number[],
  rounded: readonly number[],
  mayTrade: (from: number, to: number) => boolean = () => true,
): number[] {
  const whole = [...rounded];
  const pairs = pairsIn(tickets).filter((members) => members.length > 1);
  if (pairs.length === 0) return whole;
  const names = bucketNames(tickets);
  const bucketOf = tickets.map(({ bucket }) => names.indexOf(bucket?.name ?? ""));
  const errorOf = (ticket: number): number => whole[ticket]! - exact[ticket]!;

  for (;;) {
    const trades = names.map(() => new Map<number, Trade[]>());
    for (const members of pairs)
      for (const from of members.filter((ticket) => errorOf(ticket) > NOISE))
        for (const to of members.filter((ticket) => errorOf(ticket) < -NOISE && mayTrade(from, ticket))) {
          // Equal trades are taken from all along the route, and not from its start alone.
          const cost = errorOf(to) - errorOf(from) + NOISE * ((members[0]! * GOLDEN_RATIO) % 1);
          entryOf(trades[bucketOf[from]!]!, bucketOf[to]!, () => []).push({ from, to, cost });
        }
    const chain = chainOfTrades(
      totalsByBucket(
        tickets,
        whole.map((_, ticket) => errorOf(ticket)),
      ),
      trades,
    );
    if (!chain) return whole;
    const seats = Math.min(chain.seats, ...chain.links.map((link) => link.length));
    for (const link of chain.links)
      for (const { from, to } of link.sort((a, b) => a.cost - b.cost).slice(0, seats)) {
        whole[from]! -= 1;
        whole[to]! += 1;
      }
  }
}

/** A way from a bucket with too many seats to one with too few, through others if need be, and the seats that would level the two. */
function chainOfTrades(
  errors: readonly number[],
  trades: readonly Map<number, Trade[]>[],
): { links: Trade[][]; seats: number } | undefined {
  for (const richest of [...errors.keys()].sort((a, b) => errors[b]! - errors[a]!)) {
    const ways = new Map<number, Trade[][]>([[richest, []]]);
    for (const [bucket, links] of ways)
      for (const [next, link] of trades[bucket]!) if (!ways.has(next)) ways.set(next, [...links, link]);
    const poorest = [...ways.keys()].reduce((a, b) => (errors[b]! < errors[a]! ? b : a));
    const seats = Math.round((errors[richest]! - errors[poorest]!) / 2 - NOISE);
    if (seats > 0) return { links: ways.get(poorest)!, seats };
  }
  return undefined;
}

/** Each pair's whole amount, divided among its buckets by their shares or by other weights. */
export function spreadOverBuckets(
  tickets: readonly Ticket[],
  byPair: readonly number[],
  weights: readonly number[] = sharesOf(tickets),
): number[] {
  return evenOutBuckets(
    tickets,
    apportionPairs(tickets, byPair, weights, inProportion),
    apportionPairs(tickets, byPair, weights),
  );
}

/** The same with each pair divided on its own. */
export function apportionPairs(
  tickets: readonly Ticket[],
  byPair: readonly number[],
  weights: readonly number[],
  divide = apportion,
): number[] {
  return pairsIn(tickets).flatMap((members, pair) =>
    divide(
      byPair[pair]!,
      members.map((ticket) => weights[ticket]!),
    ),
  );
}
