import { zeros } from "@/lib/collections";
import { FlowNetwork } from "./flow-network";
import type { Ticket } from "./line";
import { segmentLoads } from "./tickets";

/** Costs are whole millionths of a seat, so that floating-point noise cannot decide a tie. */
const COST_UNITS = 1e6;

/** A value this close to a whole number is that number with rounding error. */
function withoutNoise(value: number): number {
  const nearest = Math.round(value);
  return Math.abs(value - nearest) <= 1e-9 + 1e-12 * nearest ? nearest : value;
}

/**
 * The closest whole amounts in which every ticket and every segment's load goes to its own floor or ceiling.
 * A segment that was exactly full therefore stays so, and none is oversold.
 *
 * Riders flow along tickets from stop to stop and back along the segments, so any amounts form a circulation,
 * and a whole one exists between the same floors and ceilings. Everything starts at its nearest allowed value;
 * a minimum-cost flow then picks the cheapest set of changes that balances every stop.
 */
export function wholeSeats(
  segmentCount: number,
  tickets: readonly Ticket[],
  amounts: readonly number[],
): number[] {
  const network = new FlowNetwork(segmentCount + 1);
  const surpluses = zeros(segmentCount + 1);
  const changes: { index: number; arc: number; step: number }[] = [];

  const whole = tickets.map(({ from, to }, index) => {
    const amount = withoutNoise(amounts[index]!);
    const floor = Math.floor(amount);
    const costOfGoingUp = Math.round((1 - 2 * (amount - floor)) * COST_UNITS);
    const start = costOfGoingUp < 0 ? floor + 1 : floor;
    if (start > floor) changes.push({ index, step: -1, arc: network.addArc(to, from, 1, -costOfGoingUp) });
    else if (amount > floor)
      changes.push({ index, step: 1, arc: network.addArc(from, to, 1, costOfGoingUp) });
    surpluses[from]! -= start;
    surpluses[to]! += start;
    return start;
  });
  if (changes.length === 0) return whole;

  const startLoads = segmentLoads(segmentCount, tickets, whole);
  segmentLoads(segmentCount, tickets, amounts)
    .map(withoutNoise)
    .forEach((load, segment) => {
      const [floor, ceiling] = [Math.floor(load), Math.ceil(load)];
      const start = Math.min(ceiling, Math.max(floor, startLoads[segment]!));
      if (start < ceiling) network.addArc(segment + 1, segment, 1, 0);
      if (start > floor) network.addArc(segment, segment + 1, 1, 0);
      surpluses[segment + 1]! -= start;
      surpluses[segment]! += start;
    });

  network.balance(surpluses);
  for (const { index, arc, step } of changes) whole[index]! += step * network.flowOn(arc);
  return whole;
}
