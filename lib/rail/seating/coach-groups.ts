import { groupBy } from "@/lib/collections";
import type { Coach } from "../network/coaches";
import type { Ticket } from "../network/line";
import type { Ride, SeatRun } from "./seat-chart";

/** The coaches that join and leave together. Their seats are alike, and are known by one running index, a place. */
export interface CoachGroup extends Ticket {
  /** By place: the coach's index, and the seat's number in it. */
  coachAt: number[];
  numberAt: number[];
}

/** A ride, or the part of one, that travels in one group. */
export interface Party extends Ride {
  /** The places that it had in the chart that is being replaced. */
  held: number[];
}

/** By party: its places, in rising order. */
export type Seating = number[][];

/** Those that run the fewest segments come first. */
export function coachGroups(coaches: readonly Coach[]): CoachGroup[] {
  const together = groupBy(coaches.keys(), (coach) => `${coaches[coach]!.from} ${coaches[coach]!.to}`);
  return [...together.values()]
    .map((members) => {
      const { from, to } = coaches[members[0]!]!;
      const numbers = (coach: number): number[] =>
        Array.from({ length: coaches[coach]!.seats }, (_, seat) => seat + 1);
      return {
        from,
        to,
        coachAt: members.flatMap((coach) => numbers(coach).fill(coach)),
        numberAt: members.flatMap(numbers),
      };
    })
    .sort((a, b) => a.to - a.from - (b.to - b.from));
}

export function covers(outer: Ticket, inner: Ticket): boolean {
  return outer.from <= inner.from && inner.to <= outer.to;
}

/** Places from `start` up to, but without, `end`. */
export interface Span {
  start: number;
  end: number;
}

/** Rising places as unbroken spans. The end of a coach is a break. */
export function spansOf(places: readonly number[], coachAt: readonly number[]): Span[] {
  const spans: Span[] = [];
  let last: Span | undefined;
  for (const place of places) {
    if (last?.end === place && coachAt[place] === coachAt[place - 1]) last.end += 1;
    else spans.push((last = { start: place, end: place + 1 }));
  }
  return spans;
}

export function runsOf({ coachAt, numberAt }: CoachGroup, { from, to }: Ticket, places: number[]): SeatRun[] {
  return spansOf(places, coachAt).map(({ start, end }) => ({
    from,
    to,
    coach: coachAt[start]!,
    first: numberAt[start]!,
    count: end - start,
  }));
}
