import { sum, unique } from "@/lib/collections";
import type { Coach } from "../network/coaches";
import type { Ticket } from "../network/line";

/** So many seats that must each be kept from one stop to another. Several rides may have the same stops. */
export interface Ride extends Ticket {
  count: number;
}

/** Neighbouring seats of one coach between two stops. `coach` is an index, and `first` a seat's number. */
export interface SeatRun extends Ride {
  coach: number;
  first: number;
}

/** A run that is given to one ride, known by its index. */
export interface Block extends SeatRun {
  ride: number;
}

export const UNSEATED_CAUSES = {
  "no-coach": "no coach runs the whole way",
  "too-few-seats": "the plan sells more seats than the coaches have",
  "no-through-seat": "the seats that are left would need a change of coach",
} as const;

/** The part of a ride that has no seat for the whole way. */
export interface Unseated {
  ride: number;
  count: number;
  cause: keyof typeof UNSEATED_CAUSES;
}

export interface SeatChart {
  coaches: Coach[];
  rides: Ride[];
  /** In order of coach, seat and stop. */
  blocks: Block[];
  /** Seats that are not on sale. Whatever is in neither list is the pool. */
  blocked: SeatRun[];
  unseated: Unseated[];
  /** Of the seats that a ride has in both this chart and the one that it replaces, those whose number changed. */
  moved: number | null;
}

export function seatsIn(runs: readonly { count: number }[]): number {
  return sum(runs.map(({ count }) => count));
}

/** Over the rides that have a seat. Null if none has. */
export function blocksPerTicket(blocks: readonly Pick<Block, "ride">[]): number | null {
  return blocks.length === 0 ? null : blocks.length / unique(blocks.map(({ ride }) => ride)).length;
}

/** "7", or "7–12". */
export function seatNumbers({ first, count }: Pick<SeatRun, "first" | "count">): string {
  return count === 1 ? String(first) : `${first}–${first + count - 1}`;
}
