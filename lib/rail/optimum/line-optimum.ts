import type { Optimum } from "@/lib/claims/linear-program";
import { indexesWhere, largest, zeros } from "@/lib/collections";
import type { Ticket } from "../network/line";
import { segmentLoads } from "../network/tickets";
import { lineFlow, type LineFlow, type Ride } from "./line-flow";

/** One ride in this many is sampled for a first guess, on lines with enough rides to repay it. */
const SAMPLE_STEP = 5;
const RIDES_PER_SEGMENT_TO_SAMPLE = 14;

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
  const wanted = indexesWhere(limits, (limit, ticket) => limit > 0 && values[ticket]! > 0);
  // A limit far above the seats would only cost precision.
  const beyondSeats = largest(seats) + 1;
  const rides = wanted.map((ticket): Ride => {
    const { from, to } = tickets[ticket]!;
    return {
      from,
      to,
      limit: Math.min(limits[ticket]!, beyondSeats),
      value: values[ticket]!,
      startsFull: false,
    };
  });
  const { amounts, potentials, topValue } = flowFromSample(seats, rides);

  const allocation = zeros(tickets.length);
  wanted.forEach(
    (ticket, ride) => (allocation[ticket] = Math.max(0, Math.min(limits[ticket]!, amounts[ride]!))),
  );
  // Any high price is a dual for a segment with no seats, but no seat is worth more than the best ticket.
  const prices = seats.map((_, stop) =>
    Math.max(0, Math.min(topValue, potentials[stop + 1]! - potentials[stop]!)),
  );
  return { allocation, prices };
}

/** A sample of the rides, on a train shrunk to match, has nearly the right bid prices, which settle most rides. */
function flowFromSample(seats: readonly number[], rides: Ride[]): LineFlow {
  if (rides.length > RIDES_PER_SEGMENT_TO_SAMPLE * seats.length) {
    const sample = rides.filter((_, index) => index % SAMPLE_STEP === 0);
    const demandOf = (some: Ride[]): number[] =>
      segmentLoads(
        seats.length,
        some,
        some.map(({ limit }) => limit),
      );
    const [all, sampled] = [demandOf(rides), demandOf(sample)];
    const shrunk = seats.map((count, segment) =>
      all[segment]! > 0 ? Math.max(0, Math.ceil((count * sampled[segment]!) / all[segment]!)) : count,
    );
    const { potentials } = flowFromSample(shrunk, sample);
    for (const ride of rides) ride.startsFull = ride.value > potentials[ride.to]! - potentials[ride.from]!;
  }
  return lineFlow(seats, rides);
}
