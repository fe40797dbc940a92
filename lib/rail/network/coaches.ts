import { sum } from "@/lib/collections";
import { quoted } from "@/lib/text";
import { carrySeats } from "./carry-seats";
import type { Ticket } from "./line";
import { nameKey } from "./name-key";
import { segmentLoads, usesSegment } from "./tickets";

/** A coach is on the train between two stop positions. Its seats are numbered from 1. */
export interface Coach extends Ticket {
  name: string;
  seats: number;
}

/** These two are for one class. */
export const MAX_COACHES = 100;
export const MAX_NUMBERED_SEATS = 10_000;

export function seatsOfCoaches(segmentCount: number, coaches: readonly Coach[]): number[] {
  return segmentLoads(
    segmentCount,
    coaches,
    coaches.map(({ seats }) => seats),
  );
}

export interface CoachFault {
  index: number;
  field: keyof Coach;
  cause: string;
}

/** Why a class cannot have these coaches. Files, forms and the library are held to the same rules. */
export function coachFaults(segmentCount: number, coaches: readonly Coach[]): CoachFault[] {
  if (coaches.length > MAX_COACHES)
    return [{ index: MAX_COACHES, field: "name", cause: `a class has at most ${MAX_COACHES} coaches` }];
  if (sum(coaches.map(({ seats }) => seats)) > MAX_NUMBERED_SEATS) {
    const cause = `a class's coaches have at most ${MAX_NUMBERED_SEATS.toLocaleString("en-GB")} seats in all`;
    return [{ index: coaches.length - 1, field: "seats", cause }];
  }
  const keys = coaches.map(({ name }) => nameKey(name));
  return coaches.flatMap(({ name, from, to }, index): CoachFault | [] => {
    if (keys.indexOf(keys[index]!) < index)
      return { index, field: "name", cause: `the class has another coach ${quoted(name)}` };
    if (to > segmentCount) return { index, field: "to", cause: "the route has no such stop" };
    return from < to ? [] : { index, field: "to", cause: `coach ${quoted(name)} must join before it leaves` };
  });
}

/**
 * Coaches for a changed stop list. As with seats, a coach is on a new segment only if it was on all that the segment
 * covers. One that is left with no segment is dropped.
 */
export function carryCoaches<Station>(
  oldStations: readonly Station[],
  coaches: readonly Coach[],
  newStations: readonly Station[],
): Coach[] {
  if (oldStations.length === newStations.length && oldStations.every((old, at) => old === newStations[at]))
    return [...coaches];
  return coaches.flatMap((coach) => {
    const wasOn = oldStations.slice(1).map((_, segment) => Number(usesSegment(coach, segment)));
    const isOn = [...carrySeats(oldStations, wasOn, newStations), 0];
    const from = isOn.indexOf(1);
    return from < 0 ? [] : { ...coach, from, to: isOn.indexOf(0, from) };
  });
}

/** A class with these coaches, from which its seats follow. With none, it keeps its seats and lists no coaches. */
export function withCoaches<Class extends { seats: number[]; coaches?: Coach[] }>(
  trainClass: Class,
  segmentCount: number,
  coaches: Coach[] = [],
): Class {
  if (coaches.length > 0) return { ...trainClass, coaches, seats: seatsOfCoaches(segmentCount, coaches) };
  const plain = { ...trainClass };
  delete plain.coaches;
  return plain;
}
