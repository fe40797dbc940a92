import { largest, unique } from "@/lib/collections";
import { counted } from "@/lib/text";
import type { Planning } from "../allocate/planning";
import { pairsIn, totalsByPair } from "../network/buckets";
import { pairName, segmentName } from "../network/line";

/** One of the rules that are compared, with its seats by ticket. */
export interface Rival {
  planned: readonly number[];
}

type Market = Pick<Planning, "stops" | "tickets" | "claims" | "claimLoads" | "limits">;

/** How short of seats a departure is, and how far the rules part over it, in a sentence. */
export function describeDifference(market: Market, rivals: readonly Rival[]): string {
  const { stops, claims, claimLoads, limits } = market;
  const lacking = claimLoads.map((load, segment) => load - limits.sellable[segment]!);
  const worst = lacking.indexOf(largest(lacking));
  const subject = rivals.length === 3 ? "the three rules" : "the rules";
  const differing = spreadsOf(market, rivals).filter((spread) => spread > 0).length;
  const parting =
    rivals.length < 2
      ? ""
      : differing === 0
        ? `${subject} give the same seats`
        : `${subject} differ on ${counted(differing, "station pair")}`;
  const pressure =
    lacking[worst]! > 0
      ? `${segmentName(stops, worst)} is ${counted(lacking[worst]!, "seat")} short`
      : rivals.every(({ planned }) => claims.every((claim, ticket) => planned[ticket]! >= claim))
        ? "This demand fits the train"
        : "The train has seats for this demand, but the limits or the pool hold some back";
  return parting ? `${pressure}, and ${parting}.` : `${pressure}.`;
}

/** By station pair: the most that any rule plans for it, less the least. */
export function spreadsOf({ tickets }: Pick<Market, "tickets">, rivals: readonly Rival[]): number[] {
  const all = rivals.map(({ planned }) => totalsByPair(tickets, planned));
  return pairsIn(tickets).map(
    (_, pair) =>
      Math.max(...all.map((seats) => seats[pair]!)) - Math.min(...all.map((seats) => seats[pair]!)),
  );
}

/** Who gains under one rule, against the best that any of the others gives them, and who gets nothing. */
export function describeGainers(
  { stops, tickets, claims }: Market,
  own: Rival,
  rivals: readonly Rival[],
): string {
  const [seats, wanted] = [totalsByPair(tickets, own.planned), totalsByPair(tickets, claims)];
  const others = rivals.filter((rival) => rival !== own).map(({ planned }) => totalsByPair(tickets, planned));
  const gains = seats.map((count, pair) => count - Math.max(...others.map((other) => other[pair]!)));
  const [gainers, best] = [gains.filter((gain) => gain > 0).length, gains.indexOf(largest(gains))];

  const shutOut = wanted.filter((claim, pair) => claim > 0 && seats[pair] === 0).length;
  const most = (): string =>
    `${pairName(stops, tickets[pairsIn(tickets)[best]![0]!]!)} gets ${counted(gains[best]!, "seat")} more than under any other`;
  const gaining =
    gainers === 0
      ? "No station pair does best here."
      : gainers === 1
        ? `${most()}.`
        : `${counted(gainers, "station pair")} do best here: ${most()}.`;
  if (shutOut > 0) return `${gaining} ${counted(shutOut, "pair gets", "pairs get")} no seat.`;
  if (gainers > 0) return gaining;
  const least = Math.min(
    ...unique(wanted.map((claim, pair) => (claim > 0 ? Math.floor((100 * seats[pair]!) / claim) : 100))),
  );
  return `No station pair does best here, and none gets under ${least}% of its demand.`;
}
