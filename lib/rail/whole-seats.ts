import { indexesWhere } from "@/lib/collections";
import type { Ticket } from "./line";
import { lineOptimum } from "./line-optimum";
import { segmentLoads } from "./tickets";

/** Closeness is in whole millionths of a seat, so that floating-point noise cannot decide a tie. */
const UNITS = 1e6;
/** A load adds up the noise of many tickets. */
const LOAD_NOISE = 1e-7;

/** A value this close to a whole number is that number with rounding error. */
export function withoutNoise(value: number): number {
  const nearest = Math.round(value);
  return Math.abs(value - nearest) <= 1e-9 + 1e-12 * nearest ? nearest : value;
}

/**
 * The closest whole amounts in which every ticket and every segment's load goes to its own floor or ceiling.
 * A segment that was exactly full therefore stays so, and none is oversold.
 *
 * Amounts on a line form a flow, so such a rounding always exists, and finding it is itself an optimum on a line.
 * Every ticket starts at its floor. The seats between those loads and the ceilings must all be taken, each by a
 * ticket that goes up or, where a load may stay at its floor, by one stand-in rider.
 */
export function wholeSeats(
  segmentCount: number,
  tickets: readonly Ticket[],
  amounts: readonly number[],
): number[] {
  const whole = amounts.map((amount) => Math.floor(withoutNoise(amount)));
  const open = indexesWhere(amounts, (amount, index) => withoutNoise(amount) > whole[index]!);
  if (open.length === 0) return whole;

  const fractions = amounts.map((amount, index) => amount - whole[index]!);
  const loads = segmentLoads(segmentCount, tickets, fractions);
  const seats = loads.map((load) => Math.max(0, Math.ceil(load - LOAD_NOISE)));
  // Taking a seat outweighs any gain in closeness round a cycle of stops.
  const seatValue = 2 * UNITS * (segmentCount + 1);
  const rides = open.map((index) => tickets[index]!);
  const values = open.map((index) => {
    const { from, to } = tickets[index]!;
    return seatValue * (to - from) + Math.round((2 * fractions[index]! - 1) * UNITS);
  });
  loads.forEach((load, segment) => {
    if (seats[segment]! - load <= LOAD_NOISE) return;
    rides.push({ from: segment, to: segment + 1 });
    // Of equally close roundings, the one that leaves most seats free.
    values.push(seatValue + 1);
  });

  const { allocation } = lineOptimum(seats, rides, new Array<number>(rides.length).fill(1), values);
  open.forEach((index, ride) => (whole[index]! += allocation[ride]!));
  return whole;
}
