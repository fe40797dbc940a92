import { heldSeats } from "@/lib/rail/controls/sell";
import type { Ticket } from "@/lib/rail/network/line";
import { segmentLoads } from "@/lib/rail/network/tickets";

/** By segment: the seats that a ticket keeps by its quota or takes from the pool. Quotas alone would show first come as an empty train. */
export function takenLoads(
  { seats, tickets }: { seats: number[]; tickets: Ticket[] },
  { quotas, served }: { quotas: number[]; served: number[] },
): number[] {
  return segmentLoads(seats.length, tickets, heldSeats(tickets, quotas, served));
}
