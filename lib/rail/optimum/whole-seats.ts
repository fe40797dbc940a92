import { zeros } from "@/lib/collections";
import { withoutNoise } from "@/lib/without-noise";
import type { Ticket } from "../network/line";
import { segmentLoads } from "../network/tickets";
import { lineFlow, type Ride } from "./line-flow";

/** Closeness is in whole millionths of a seat, so that floating-point noise cannot decide a tie. */
const UNITS = 1e6;
/** A load adds up the noise of many tickets. */
const LOAD_NOISE = 1e-7;
/** How far the first guess leans against the error that has built up at a ticket's stops. Affects speed and ties only. */
const LEAN = 0.05;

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
  const whole = zeros(amounts.length);
  const fractions = new Float64Array(amounts.length);
  const open: number[] = [];
  for (let index = 0; index < amounts.length; index++) {
    const amount = withoutNoise(amounts[index]!);
    whole[index] = Math.floor(amount);
    fractions[index] = amounts[index]! - whole[index]!;
    if (amount > whole[index]!) open.push(index);
  }
  if (open.length === 0) return whole;

  // Taking a seat outweighs any gain in closeness round a cycle of stops.
  const seatValue = 2 * UNITS * (segmentCount + 1);
  const errors = new Float64Array(segmentCount + 1);
  const rides = open.map((index): Ride => {
    const { from, to } = tickets[index]!;
    const closeness = Math.round((2 * fractions[index]! - 1) * UNITS);
    const fraction = (closeness / UNITS + 1) / 2;
    const startsFull = fraction + LEAN * (errors[from]! - errors[to]!) > 0.5;
    const error = startsFull ? fraction - 1 : fraction;
    errors[from]! += error;
    errors[to]! -= error;
    return { from, to, limit: 1, value: seatValue * (to - from) + closeness, startsFull };
  });
  const loads = segmentLoads(segmentCount, tickets, fractions);
  const seats = loads.map((load) => Math.max(0, Math.ceil(load - LOAD_NOISE)));
  loads.forEach((load, from) => {
    // The extra unit picks, of equally close roundings, the one that leaves most seats free.
    if (seats[from]! - load > LOAD_NOISE)
      rides.push({ from, to: from + 1, limit: 1, value: seatValue + 1, startsFull: false });
  });

  const flow = lineFlow(seats, rides);
  open.forEach((index, ride) => (whole[index]! += flow.amounts[ride]!));
  return whole;
}
