import type { TicketLimit } from "../policy/limits";

/** All the limits on one ticket, taken together. */
export type LimitedTicket = { ticket: number; sold?: number } & Omit<TicketLimit, "origin" | "destination">;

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
  /** Only the tickets that have a limit, in ticket order. */
  tickets: LimitedTicket[];
  caps: CappedGroup[];
  /** The tickets that sell from the pool alone. */
  poolOnly: number[];
}

export function leastQuota({ min = 0, pin = 0, sold = 0 }: LimitedTicket): number {
  return Math.max(min, pin, sold);
}

export function mostQuota({ max = Infinity, pin = Infinity, closed }: LimitedTicket): number {
  return closed ? 0 : Math.min(max, pin);
}

/** By segment, the seats that quotas may take. */
export function seatsForQuotas({ sellable, heldBack }: AppliedLimits): number[] {
  return sellable.map((seats, segment) => seats - heldBack[segment]!);
}
