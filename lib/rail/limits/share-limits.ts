import { indexesWhere, sum, zeros } from "@/lib/collections";
import { apportion, sharesOf } from "../network/buckets";
import { pairName, type Stop, type Ticket } from "../network/line";
import { leastQuota, mostQuota, type CappedGroup, type LimitedTicket } from "./applied-limits";
import type { LimitedPair } from "./limited-tickets";

/**
 * Turns limits on whole pairs into limits on their buckets. A closure closes each, and a maximum caps them together. What a
 * minimum asks beyond their sales and their own minimums is divided by their shares. A pin is both.
 */
export function shareLimits(
  stops: readonly Stop[],
  tickets: readonly Ticket[],
  own: LimitedTicket[],
  ofPairs: readonly LimitedPair[],
  sales: readonly number[] = [],
): { limited: LimitedTicket[]; caps: CappedGroup[] } {
  if (ofPairs.length === 0) return { limited: own, caps: [] };
  const byTicket = new Map(own.map((limit) => [limit.ticket, limit]));
  const caps: CappedGroup[] = [];
  for (const { members, min = 0, max = Infinity, pin, closed } of ofPairs) {
    const limits = members.map((ticket) => byTicket.get(ticket) ?? { ticket });
    if (closed) for (const limit of limits) byTicket.set(limit.ticket, Object.assign(limit, { closed }));
    const most = Math.min(max, pin ?? Infinity);
    if (most < Infinity)
      caps.push({ name: pairName(stops, tickets[members[0]!]!), tickets: members, max: most });

    const held = limits.map((limit) => Math.max(leastQuota(limit), sales[limit.ticket] ?? 0));
    const added = sharedOut(
      Math.max(min, pin ?? 0) - sum(held),
      sharesOf(members.map((ticket) => tickets[ticket]!)),
      limits.map((limit, position) => mostQuota(limit) - held[position]!),
    );
    limits.forEach((limit, position) => {
      if (added[position]) byTicket.set(limit.ticket, { ...limit, min: held[position]! + added[position] });
    });
  }
  return { limited: [...byTicket.values()].sort((a, b) => a.ticket - b.ticket), caps };
}

/** Within each one's room. What fits nowhere goes to the first, whose limits then report the conflict. */
function sharedOut(seats: number, shares: readonly number[], rooms: readonly number[]): number[] {
  const added = zeros(shares.length);
  while (sum(added) < seats) {
    const open = indexesWhere(rooms, (room, position) => room > added[position]!);
    if (open.length === 0) return added.with(0, added[0]! + seats - sum(added));
    const parts = apportion(
      seats - sum(added),
      open.map((position) => shares[position]!),
    );
    open.forEach(
      (position, part) => (added[position] = Math.min(rooms[position]!, added[position]! + parts[part]!)),
    );
  }
  return added;
}
