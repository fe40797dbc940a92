import type { Ticket } from "../network/line";
import { openControls, type Controls } from "./controls";
import { heldSeats } from "./sell";
import { serveClaims } from "./serve-claims";

/**
 * Quotas that fit the seats on sale and the caps. What is sold comes first, and then the planner's minimums. The rest of
 * each quota shrinks in proportion, and only where it crosses a segment that is short.
 */
export function cutQuotas(
  tickets: readonly Ticket[],
  within: Pick<Controls, "seatsOnSale" | "caps" | "sold">,
  quotas: readonly number[],
  minimums: readonly number[],
): number[] {
  const open = { ...openControls(within.seatsOnSale, tickets.length), caps: within.caps };
  const raised = (floors: number[], claims: number[]): number[] =>
    serveClaims({ tickets, claims }, { ...open, quotas: floors, sold: floors });
  const held = heldSeats(tickets, quotas, within.sold);
  const protectedSeats = held.map((seats, ticket) => Math.min(seats, minimums[ticket]!));
  return raised(raised(within.sold, protectedSeats), held);
}
