import type { Optimum } from "@/lib/claims/linear-program";
import { largest, zeros } from "@/lib/collections";
import { newFloats } from "@/lib/typed-arrays";
import type { Ticket } from "../network/line";
import { segmentLoads } from "../network/tickets";
import { LineNetwork, type LineFlow } from "./line-flow";

/** One ride in this many is sampled for a first guess, on lines with enough rides to repay it. */
const SAMPLE_STEP = 5;
const RIDES_PER_SEGMENT_TO_SAMPLE = 14;

/** By ticket. */
interface Rides {
  tickets: readonly Ticket[];
  limits: Float64Array;
  values: readonly number[];
}

/**
 * The amounts of each ticket, from 0 to its limit, that fit the seats and have the greatest total value, with
 * each segment's bid price. Tickets may repeat, so a value that falls with each further seat is a run of tickets
 * between the same stops.
 */
export function lineOptimum(
  seats: readonly number[],
  tickets: readonly Ticket[],
  limits: readonly number[],
  values: readonly number[],
): Optimum {
  // A limit far above the seats would only cost precision.
  const beyondSeats = largest(seats) + 1;
  const rides = { tickets, limits: newFloats(limits.length), values };
  const wanted: number[] = [];
  for (let ticket = 0; ticket < limits.length; ticket++) {
    rides.limits[ticket] = Math.min(limits[ticket]!, beyondSeats);
    if (limits[ticket]! > 0 && values[ticket]! > 0) wanted.push(ticket);
  }
  const { amounts, potentials, topValue } = flowOf(seats, rides, wanted);

  const allocation = zeros(tickets.length);
  for (let ride = 0; ride < wanted.length; ride++)
    allocation[wanted[ride]!] = Math.max(0, Math.min(limits[wanted[ride]!]!, amounts[ride]!));
  // Any high price is a dual for a segment with no seats, but no seat is worth more than the best ticket.
  const prices = seats.map((_, stop) =>
    Math.max(0, Math.min(topValue, potentials[stop + 1]! - potentials[stop]!)),
  );
  return { allocation, prices };
}

function flowOf(seats: readonly number[], rides: Rides, wanted: readonly number[]): LineFlow {
  const { tickets, limits, values } = rides;
  const guess =
    wanted.length > RIDES_PER_SEGMENT_TO_SAMPLE * seats.length
      ? samplePotentials(seats, rides, wanted)
      : null;
  const network = new LineNetwork(seats, wanted.length);
  for (const ticket of wanted) {
    const { from, to } = tickets[ticket]!;
    const value = values[ticket]!;
    network.addRide(from, to, limits[ticket]!, value, guess !== null && value > guess[to]! - guess[from]!);
  }
  return network.solve();
}

/** A sample of the rides, on a train shrunk to match, has nearly the right bid prices, which settle most rides. */
function samplePotentials(seats: readonly number[], rides: Rides, wanted: readonly number[]): Float64Array {
  const sample = wanted.filter((_, index) => index % SAMPLE_STEP === 0);
  const demandOf = (some: readonly number[]): number[] =>
    segmentLoads(seats.length, rides.tickets, rides.limits, some);
  const [all, sampled] = [demandOf(wanted), demandOf(sample)];
  const shrunk = seats.map((count, segment) =>
    all[segment]! > 0 ? Math.max(0, Math.ceil((count * sampled[segment]!) / all[segment]!)) : count,
  );
  return flowOf(shrunk, rides, sample).potentials;
}
