import type { Problem } from "@/lib/claims/problem";
import type { CappedGroup } from "../limits/applied-limits";
import type { Ticket } from "../network/line";
import { segmentLoads, usesSegment } from "../network/tickets";

/** Tickets are the packages. The goods are the segments, and after them any caps on groups of tickets. */
export function lineProblem(
  seats: readonly number[],
  tickets: readonly Ticket[],
  demands: readonly number[],
  caps: readonly CappedGroup[] = [],
): Problem {
  const memberships = caps.map((cap) => {
    const isMember = new Uint8Array(tickets.length);
    for (const ticket of cap.tickets) isMember[ticket] = 1;
    return isMember;
  });
  return {
    capacities: [...seats, ...caps.map(({ max }) => max)],
    demands,
    amountOf(ticket, good) {
      if (good >= seats.length) return memberships[good - seats.length]![ticket]!;
      return usesSegment(tickets[ticket]!, good) ? 1 : 0;
    },
    loadsOf(amounts, counted) {
      const loads = segmentLoads(seats.length, tickets, amounts, counted);
      for (const isMember of memberships) {
        let load = 0;
        for (const ticket of counted ?? tickets.keys()) load += isMember[ticket]! * amounts[ticket]!;
        loads.push(load);
      }
      return loads;
    },
  };
}
