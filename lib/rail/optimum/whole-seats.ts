import { indexesWhere, zeros } from "@/lib/collections";
import { newFloats } from "@/lib/typed-arrays";
import { withoutNoise } from "@/lib/without-noise";
import type { Ticket } from "../network/line";
import { segmentLoads } from "../network/tickets";
import { LineNetwork } from "./line-flow";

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
  const fractions = newFloats(amounts.length);
  const open: number[] = [];
  for (let index = 0; index < amounts.length; index++) {
    const amount = withoutNoise(amounts[index]!);
    whole[index] = Math.floor(amount);
    fractions[index] = amounts[index]! - whole[index]!;
    if (amount > whole[index]!) open.push(index);
  }
  if (open.length === 0) return whole;

  const loads = segmentLoads(segmentCount, tickets, fractions);
  const seats = loads.map((load) => Math.max(0, Math.ceil(load - LOAD_NOISE)));
  const mayStayDown = indexesWhere(loads, (load, segment) => seats[segment]! - load > LOAD_NOISE);
  const network = new LineNetwork(seats, open.length + mayStayDown.length);

  // Taking a seat outweighs any gain in closeness round a cycle of stops.
  const seatValue = 2 * UNITS * (segmentCount + 1);
  const errors = newFloats(segmentCount + 1);
  for (const index of open) {
    const { from, to } = tickets[index]!;
    const closeness = Math.round((2 * fractions[index]! - 1) * UNITS);
    const fraction = (closeness / UNITS + 1) / 2;
    const startsFull = fraction + LEAN * (errors[from]! - errors[to]!) > 0.5;
    const error = fraction - Number(startsFull);
    errors[from]! += error;
    errors[to]! -= error;
    network.addRide(from, to, 1, seatValue * (to - from) + closeness, startsFull);
  }
  // The extra unit picks, of equally close roundings, the one that leaves most seats free.
  for (const from of mayStayDown) network.addRide(from, from + 1, 1, seatValue + 1, false);

  const { amounts: roundedUp } = network.solve();
  for (let ride = 0; ride < open.length; ride++) whole[open[ride]!]! += roundedUp[ride]!;
  return whole;
}
