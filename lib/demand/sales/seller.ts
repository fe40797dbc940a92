import { lastPassing } from "@/lib/collections";
import { afterRelease, type Controls } from "@/lib/rail/controls/controls";
import { sell } from "@/lib/rail/controls/sell";
import type { Ticket } from "@/lib/rail/network/line";

/** Parties in the order of their arrival. */
export interface Arrivals {
  tickets: Int32Array;
  sizes: Uint16Array;
  daysAhead: Int16Array;
}

/**
 * The one seller, which likely sales, the verdict, Today and backtests all use. It sells to those who book from the day `first`
 * before departure until the day `next` begins, with any release on its day, and adds what they buy to `sales`.
 */
export function sellDays(
  tickets: readonly Ticket[],
  controls: Controls,
  arrivals: Arrivals,
  sales: Int32Array = Int32Array.from(controls.sold),
  first = Infinity,
  next = -1,
): Int32Array {
  const before = (day: number): number =>
    lastPassing(0, arrivals.daysAhead.length, (count) => arrivals.daysAhead[count - 1]! > day);
  const [start, end] = [before(first), before(next)];
  const release =
    controls.releaseDays === null ? end : Math.max(start, Math.min(end, before(controls.releaseDays)));
  const sellBetween = (under: Controls, from: number, to: number): void =>
    sell(tickets, under, arrivals.tickets.subarray(from, to), sales, arrivals.sizes.subarray(from, to));
  if (start < release) sellBetween(controls, start, release);
  if (release < end) sellBetween(afterRelease(controls), release, end);
  return sales;
}
