// Controls are totals that were right for the sales of one moment. These tell when later sales have left them behind.

import type { Ticket } from "../network/line";
import { segmentLoads } from "../network/tickets";
import type { Controls } from "./controls";
import { freeSeats } from "./sell";

/**
 * Whether sales beyond some quotas, with the others still kept, come to more than a segment's seats. The selling rule
 * then refuses every request there, though seats are unsold.
 */
function isSqueezed(tickets: readonly Ticket[], controls: Controls, sales: readonly number[]): boolean {
  const loads = segmentLoads(controls.seatsOnSale.length, tickets, sales);
  return freeSeats(tickets, controls, sales).some(
    (free, segment) => free < Math.min(0, controls.seatsOnSale[segment]! - loads[segment]!),
  );
}

/** By ticket: seats that its quota keeps only because they had been sold, and that have been refunded since. */
export function refundedSeats({ quotas, sold }: Controls, sales: readonly number[]): number[] {
  return quotas.map((quota, ticket) => (quota <= sold[ticket]! ? Math.max(0, quota - sales[ticket]!) : 0));
}

/** Whether such seats outnumber the free ones on some segment. Fewer do no harm, and can wait for the next plan. */
function isHeldByRefunds(tickets: readonly Ticket[], controls: Controls, sales: readonly number[]): boolean {
  const free = freeSeats(tickets, controls, sales);
  return segmentLoads(free.length, tickets, refundedSeats(controls, sales)).some(
    (refunded, segment) => refunded > Math.max(0, free[segment]!),
  );
}

/** Whether controls can go on as they are. Once quotas are released they squeeze nobody. */
export function fitsSales(
  tickets: readonly Ticket[],
  controls: Controls,
  sales: readonly number[],
  isReleased: boolean,
): boolean {
  return !isHeldByRefunds(tickets, controls, sales) && (isReleased || !isSqueezed(tickets, controls, sales));
}
