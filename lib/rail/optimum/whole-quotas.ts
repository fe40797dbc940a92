import { roomFor, takesAny, type Problem } from "@/lib/claims/problem";
import { hasBuckets } from "../network/buckets";
import { evenOutBuckets } from "../network/even-buckets";
import type { Ticket } from "../network/line";
import { wholeSeats } from "./whole-seats";

/** Whole quotas from a rule's exact result on a line. With `evensBuckets`, buckets under the same caps then trade their odd seats. */
export function wholeQuotas(
  problem: Problem,
  segmentCount: number,
  tickets: readonly Ticket[],
  exact: readonly number[],
  evensBuckets: boolean,
): number[] {
  const quotas = roundWithinCaps(problem, segmentCount, tickets, exact);
  if (!evensBuckets || !hasBuckets(tickets)) return quotas;
  const caps = [...problem.capacities.keys()].slice(segmentCount);
  return evenOutBuckets(tickets, exact, quotas, (from, to) =>
    caps.every((cap) => problem.amountOf(from, cap) === problem.amountOf(to, cap)),
  );
}

/**
 * Caps on groups are no part of the line's network, so its
 * rounding can overstep a cap or leave room under it. Then the seats rounded up with the least right are taken
 * back, and free seats go to the largest remainders and lastly to any ticket, until no quota can grow.
 */
function roundWithinCaps(
  problem: Problem,
  segmentCount: number,
  tickets: readonly Ticket[],
  exact: readonly number[],
): number[] {
  const quotas = wholeSeats(segmentCount, tickets, exact);
  if (problem.capacities.length === segmentCount || exact.every(Number.isInteger)) return quotas;

  const spare = problem.loadsOf(quotas).map((load, good) => problem.capacities[good]! - load);
  function add(ticket: number, seats: number): void {
    if (seats === 0) return;
    quotas[ticket]! += seats;
    spare.forEach((_, good) => (spare[good]! -= seats * problem.amountOf(ticket, good)));
  }
  const byRemainder = [...tickets.keys()].sort((a, b) => (exact[b]! % 1) - (exact[a]! % 1));

  for (const ticket of byRemainder.toReversed()) {
    const overstepped = [...spare.keys()].filter((good) => spare[good]! < 0);
    if (overstepped.length === 0) break;
    if (quotas[ticket]! > exact[ticket]! && takesAny(problem, ticket, overstepped)) add(ticket, -1);
  }
  for (const targets of [exact.map(Math.ceil), problem.demands])
    for (const ticket of byRemainder)
      add(ticket, roomFor(problem, ticket, spare, targets[ticket]! - quotas[ticket]!));
  return quotas;
}
