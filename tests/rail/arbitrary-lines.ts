import fc from "fast-check";
import { InputError } from "@/lib/errors";
import { stopsOf } from "../support/lines";
import { ticketsInBuckets } from "@/lib/rail/network/bucket-sets";
import { inputSplitter } from "@/lib/rail/network/split-inputs";
import { planningOf } from "../support/planning";

export const exactly = (arbitrary, length) => fc.array(arbitrary, { minLength: length, maxLength: length });
const optional = (fields) => fc.record(fields, { requiredKeys: [] });

export const plainStops = (count) =>
  stopsOf(Array.from({ length: count }, (_, index) => `S${index}`).join(" ")).map((stop, index) => ({
    ...stop,
    km: index * index + 3.7 * index,
  }));

/** Departures with fractional demand, in which some fares are missing or zero. */
export function departures({ stops = 12, seats = 60, demand = 20 } = {}) {
  const fare = fc.nat(40).map((quarters) => (quarters === 40 ? null : String(quarters / 4)));
  return fc.integer({ min: 2, max: stops }).chain((count) => {
    const ticketCount = (count * (count - 1)) / 2;
    return fc.record({
      stops: fc.constant(plainStops(count)),
      seats: exactly(fc.nat(seats), count - 1),
      demand: exactly(
        fc.nat(demand * 7).map((total) => total / 7),
        ticketCount,
      ),
      fares: exactly(fare, ticketCount).map(([first, ...rest]) => [first ?? "1", ...rest]),
    });
  });
}

function settingsFor({ stops }, most, limited) {
  const station = fc.constantFrom(...stops.map(({ name }) => name));
  const share = fc.nat(10).map((tenths) => tenths / 10);
  const pair = fc.subarray(
    stops.map(({ name }) => name),
    { minLength: 2, maxLength: 2 },
  );
  const group = optional({
    origins: fc.array(station, { maxLength: 3 }),
    destinations: fc.array(station, { maxLength: 4 }),
    maxSegments: fc.integer({ min: 1, max: 4 }),
  });
  const speeds = exactly(fc.nat(3), 3);
  const ticketLimit = fc
    .tuple(pair, fc.constantFrom("min", "max", "pin", "sold", "closed"), fc.nat(most))
    .map(([[origin, destination], key, seats]) => ({
      origin,
      destination,
      [key]: key === "closed" || seats,
    }));
  const rules = fc.record({
    weightBy: fc.constantFrom("distance", "segments", "fare", "own"),
    weights: fc.array(fc.record({ tickets: group, weight: fc.nat(3) }), { maxLength: 2 }),
    tierBy: fc.constantFrom("distance", "segments", "own"),
    tiers: fc.array(group, { maxLength: 2 }),
    ownRule: fc.record({
      groups: fc.array(fc.record({ name: fc.constant("group"), tickets: group, speeds }), {
        minLength: 1,
        maxLength: 3,
      }),
    }),
    balancedShare: share,
    balancedRule: fc.constantFrom("cea", "cel", "cp"),
  });
  const limits = fc.record({
    ticketLimits: fc.array(ticketLimit, { maxLength: 5 }),
    caps: fc.array(fc.record({ tickets: group, max: fc.nat(4 * most) }), { maxLength: 3 }),
    blocked: fc.array(
      pair.map(([from, to]) => ({ from, to, seats: 1 })),
      { maxLength: 1 },
    ),
    overbooking: share.map((value) => value / 2),
    poolShare: share.map((value) => value / 4),
  });
  return limited ? fc.tuple(rules, limits).map(([a, b]) => ({ ...a, ...b })) : rules;
}

function isConsistent([departure, settings]) {
  try {
    const { limits, notes } = planningOf(departure, settings);
    const isOverCap = limits.caps.some(
      ({ tickets, max }) =>
        limits.tickets.reduce(
          (total, { ticket, sold = 0 }) => total + (tickets.includes(ticket) ? sold : 0),
          0,
        ) > max,
    );

    // Sales that overtake a limit are allowed, and have tests of their own.
    return !isOverCap && !notes.some((note) => /oversold|already sold come before/.test(note));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** A departure and settings for every rule, with limits that can all hold. */
export function scenarios(sizes = {}, { most = 8, limited = true } = {}) {
  return departures(sizes)
    .chain((departure) => fc.tuple(fc.constant(departure), settingsFor(departure, most, limited)))
    .filter(isConsistent);
}

export const inBuckets = (inputs, sets) =>
  inputSplitter(ticketsInBuckets(inputs.stops, sets), inputs.fares)(inputs);

const BUCKET_NAMES = ["Full", "Saver", "Promo", "Partner"];

/** Two to four buckets. Equal prices are common, so some stand apart. */
const bucketLists = fc
  .array(fc.tuple(fc.integer({ min: 1, max: 5 }), fc.constantFrom(1, 1, 0.7, 0.4, 1.3)), {
    minLength: 2,
    maxLength: 4,
  })
  .map((list) => {
    const total = list.reduce((all, [weight]) => all + weight, 0);
    return list.map(([weight, price], place) => ({
      name: BUCKET_NAMES[place],
      share: weight / total,
      price,
    }));
  });

/** A departure by pair, settings in which some limits name a bucket, and its sets of buckets. */
export function bucketScenarios(sizes = {}) {
  const named = exactly(fc.constantFrom(undefined, "Full", "Saver"), 5);
  const sets = fc
    .tuple(bucketLists, bucketLists)
    .map(([all, fromFirst]) => [{ buckets: all }, { origin: "S0", buckets: fromFirst }]);
  return fc
    .tuple(scenarios(sizes), sets, named)
    .map(([[departure, settings], own, names]) => [
      departure,
      {
        ...settings,
        ticketLimits: settings.ticketLimits.map((limit, place) => ({ ...limit, bucket: names[place] })),
        caps: settings.caps.map((cap, place) => ({
          ...cap,
          tickets: { ...cap.tickets, buckets: names[place] && [names[place]] },
        })),
      },
      own,
    ])
    .filter(([departure, settings, own]) => isConsistent([inBuckets(departure, own), settings]));
}
