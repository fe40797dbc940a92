import { sum } from "@/lib/collections";
import type { TicketLimit } from "../policy/limits";

/** All the limits on one ticket, taken together. */
export type LimitedTicket = { ticket: number; sold?: number } & Omit<
  TicketLimit,
  "origin" | "destination" | "bucket"
>;

export interface CappedGroup {
  name: string;
  tickets: number[];
  max: number;
}

/** The limits, the pool and the tickets sold, as they fall on one train. */
export interface AppliedLimits {
  /** By segment. Seats, less those blocked, plus the overbooking allowance. */
  sellable: number[];
  blocked: number[];
  /** By segment: the part of `sellable` that quotas may not take. */
  heldBack: number[];
  /** By segment: the tickets sold beyond `sellable`. */
  oversold: number[];
  /** Only the tickets that have a limit, in ticket order. */
  tickets: LimitedTicket[];
  caps: CappedGroup[];
  /** The tickets that sell from the pool alone. */
  poolOnly: number[];
}

export function leastQuota({ min = 0, pin = 0, sold = 0 }: LimitedTicket): number {
  return Math.max(min, pin, sold);
}

/** What is sold stays sold, whatever the limit. */
export function mostQuota({ max = Infinity, pin = Infinity, closed, sold = 0 }: LimitedTicket): number {
  return Math.max(sold, closed ? 0 : Math.min(max, pin));
}

/** By segment, the seats that quotas may take. Where too many are sold, that is just those. */
export function seatsForQuotas({ sellable, heldBack, oversold }: AppliedLimits): number[] {
  return sellable.map((seats, segment) => seats - heldBack[segment]! + oversold[segment]!);
}

/** The same for the caps. */
export function capsForQuotas({ caps, tickets }: AppliedLimits): CappedGroup[] {
  if (caps.length === 0) return caps;
  const sales = new Map(tickets.map(({ ticket, sold = 0 }) => [ticket, sold]));
  return caps.map((cap) => ({
    ...cap,
    max: Math.max(cap.max, sum(cap.tickets.map((ticket) => sales.get(ticket) ?? 0))),
  }));
}
