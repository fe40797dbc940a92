import { z } from "zod";
import { zeros } from "@/lib/collections";
import { fieldError } from "@/lib/errors";
import { ticketsInBuckets } from "@/lib/rail/network/bucket-sets";
import type { DepartureInputs } from "@/lib/rail/network/departure-inputs";
import { MAX_PASSENGERS, MAX_STOPS, type Ticket } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import { inputSplitter } from "@/lib/rail/network/split-inputs";
import { stopFaults } from "@/lib/rail/network/stop-faults";
import { indexByPair, pairKey, ticketsOf } from "@/lib/rail/network/tickets";
import { sameSeats } from "@/lib/rail/network/train";
import { statedBucketsSchema } from "@/lib/schemas/buckets";
import { money, name, seatCount } from "@/lib/schemas/common";
import { parseInput } from "@/lib/schemas/parse-input";

/** One class of one train. */
export interface Train {
  /** In running order. A name alone allows boarding and alighting. */
  stops: readonly (string | { name: string; km?: number; boarding?: boolean; alighting?: boolean })[];
  /** For every segment, or for each. */
  seats: number | readonly number[];
  /** A pair that is left out has no demand. A fare is decimal text, and `variance` is that of the passengers. */
  tickets: readonly {
    origin: string;
    destination: string;
    passengers: number;
    fare?: string;
    variance?: number;
  }[];
  /** Divides every ticket. `share` is of its demand and `price` of its fare, as fractions. `lead` is how far ahead a bucket books, relative to the others. */
  buckets?: readonly { name: string; share: number; price?: number; lead?: number }[];
}

const stop = z.strictObject({
  name,
  km: z.number().optional(),
  boarding: z.boolean().default(true),
  alighting: z.boolean().default(true),
});
const trainSchema = z.strictObject({
  stops: z
    .array(z.preprocess((value) => (typeof value === "string" ? { name: value } : value), stop))
    .max(MAX_STOPS),
  seats: z.union([seatCount, z.array(seatCount)]),
  tickets: z.array(
    z.strictObject({
      origin: name,
      destination: name,
      passengers: z.number().min(0).max(MAX_PASSENGERS),
      fare: money.optional(),
      variance: z.number().min(0).optional(),
    }),
  ),
  buckets: statedBucketsSchema.default([]),
});

export function inputsOf(train: Train): DepartureInputs {
  const { bucketed, ...inputs } = inputsByPairOf(train);
  return inputSplitter(bucketed, inputs.fares)(inputs);
}

export function inputsByPairOf(train: Train): DepartureInputs & { bucketed: Ticket[] | undefined } {
  const given = parseInput(trainSchema, train);
  const stops = given.stops.map((item) => ({
    ...item,
    station: nameKey(item.name),
    code: null,
    km: item.km ?? null,
  }));
  const [fault] = stopFaults(stops);
  if (fault) throw fieldError("stops", `stops: ${fault.cause}`);
  const seats = typeof given.seats === "number" ? sameSeats(stops, given.seats) : given.seats;
  if (seats.length !== stops.length - 1)
    throw fieldError("seats", `seats: there are ${stops.length - 1} segments, but seats for ${seats.length}`);

  const unfilled = indexByPair(stops, ticketsOf(stops));
  const [demand, variances] = [zeros(unfilled.size), zeros(unfilled.size)];
  const fares = demand.map((): string | null => null);
  given.tickets.forEach(({ origin, destination, passengers, fare = null, variance = 0 }, index) => {
    const pair = pairKey(nameKey(origin), nameKey(destination));
    const ticket = unfilled.get(pair);
    if (ticket === undefined)
      throw fieldError(
        `tickets.${index}`,
        `tickets.${index}: ${origin} → ${destination} is not sold on these stops, or is given twice`,
      );
    unfilled.delete(pair);
    [demand[ticket], fares[ticket], variances[ticket]] = [passengers, fare, variance];
  });
  return {
    bucketed: ticketsInBuckets(stops, given.buckets.length > 0 ? [{ buckets: given.buckets }] : []),
    stops,
    seats,
    demand,
    fares,
    ...(given.tickets.some(({ variance }) => variance !== undefined) && { variance: variances }),
  };
}
