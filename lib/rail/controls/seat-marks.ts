import { sum, sumOver } from "@/lib/collections";
import type { Ticket } from "../network/line";

/** What a station pair's planned seats are on sale: kept for it, the most that it may sell, or neither and so only expected. */
export type SeatMark = "kept" | "capped" | "open";

export const SEAT_MARKS: Record<SeatMark, { sign: string; meaning: string }> = {
  kept: { sign: "", meaning: "kept for its station pair" },
  capped: { sign: "≤", meaning: "the most that it may sell" },
  open: { sign: "~", meaning: "planned, with no seat kept" },
};

export interface MarkedSeats {
  planned: readonly number[];
  quotas: readonly number[];
  /** Null and Infinity are both no ceiling. */
  ceilings?: readonly (number | null)[];
}

/** Gives the mark of one ticket, or of a pair's buckets together. Seats that are all kept, or none at all, need no sign. */
export function seatMarker(
  tickets: readonly Ticket[],
  { planned, quotas, ceilings }: MarkedSeats,
): (members: readonly number[]) => SeatMark {
  return (members) => {
    if (sumOver(members, quotas) >= sumOver(members, planned)) return "kept";
    // A nested bucket's ceiling covers the cheaper ones too.
    const outermost = members.filter(
      (ticket, place) => place === 0 || (tickets[ticket]!.bucket?.nest ?? 1) === 1,
    );
    return sum(outermost.map((ticket) => ceilings?.[ticket] ?? Infinity)) <= sumOver(members, planned)
      ? "capped"
      : "open";
  };
}

/** What the signs among some marks mean, in a sentence. Empty if all are kept. */
export function describeMarks(marks: Iterable<SeatMark>): string {
  const present = new Set(marks);
  const signed = (["capped", "open"] as const).filter((mark) => present.has(mark));
  if (signed.length === 0) return "";
  const meanings = signed.map((mark) => `${SEAT_MARKS[mark].sign} is ${SEAT_MARKS[mark].meaning}`);
  return `A plain figure is ${SEAT_MARKS.kept.meaning}; ${meanings.join("; ")}.`;
}
