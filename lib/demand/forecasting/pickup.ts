// A departure that sells fast may be busy, or only early. How far to believe it is fitted on past departures.

import { sum, zeros } from "@/lib/collections";
import type { Ticket } from "@/lib/rail/network/line";
import { sharesBookedBy, type TripCurves } from "../bookings/trip-curves";
import type { BookingLog } from "../history/sales-day";
import { scatterAt } from "./dispersion";
import { groupingsOf, type Groupings } from "./pooled-ratios";

/** A surprise is measured against the expected bookings plus this many, so that a party of four proves little. */
const STEADYING_BOOKINGS = 10;
/** Before any evidence, a weight is 0, give or take this much. */
const PRIOR_SPREAD = 0.25;
/** Bookings never take a forecast of the demand to come below this share of it. */
const LEAST_FACTOR = 0.1;

/** The usual pickup is the mean of this many of the last departures. */
const RECENT_DEPARTURES = 14;
const LEAST_DEPARTURES = 7;
/** Before any evidence, the usual pickup has this weight against the forecast, give or take the spread. */
const BLEND_PRIOR = 0.8;
const BLEND_SPREAD = 0.25;

export interface PickupWeights {
  /**
   * For the whole departure, each origin and each ticket: by what share the demand to come rises when bookings are 100%
   * above what was expected. 0 adds the forecast's own pickup to the bookings, and 1 scales it with them.
   */
  levels: number[];
  /** Null with too few departures to learn from. */
  blend: Blend | null;
}

/** Late bookings may vary less between days than the forecast does. This draws a departure's total to come towards the usual one. */
interface Blend {
  weight: number;
  usual: number;
  /** The least and most that were expected to come on the departures it was fitted on. */
  range: [number, number];
}

/** A past departure, with what was forecast for it before it was known. */
export interface PickupTrial {
  forecast: readonly number[];
  log: BookingLog;
  /** By ticket. Those that sold out say nothing of their demand. */
  soldOut?: Uint8Array;
}

/** One departure on one day of its sale, by ticket. Tickets that tell nothing have 0 in the first two. */
interface Position {
  booked: number[];
  expected: number[];
  toCome: number[];
}

function levelsOf(tickets: readonly Ticket[]): Groupings {
  const [byOrigin, , alone] = groupingsOf(tickets);
  return [{ groupOf: new Int32Array(tickets.length), size: 1 }, byOrigin!, alone!];
}

function totalsBy({ groupOf, size }: Groupings[number], values: readonly number[]): Float64Array {
  const totals = new Float64Array(size);
  for (let ticket = 0; ticket < values.length; ticket++) totals[groupOf[ticket]!]! += values[ticket]!;
  return totals;
}

function surprisesBy(level: Groupings[number], { booked, expected }: Position): Float64Array {
  const usual = totalsBy(level, expected);
  return totalsBy(level, booked).map(
    (count, group) => (count - usual[group]!) / (usual[group]! + STEADYING_BOOKINGS),
  );
}

/** Moves the demand to come by one level's surprises. What they explain is then expected, so the next level sees only the rest. */
function learn(level: Groupings[number], position: Position, surprises: Float64Array, weight: number): void {
  level.groupOf.forEach((group, ticket) => {
    position.toCome[ticket]! *= Math.max(LEAST_FACTOR, 1 + weight * surprises[group]!);
    position.expected[ticket]! *= 1 + surprises[group]!;
  });
}

function positionOf(
  forecast: readonly number[],
  shares: readonly number[],
  booked: readonly number[],
  isClosed: (ticket: number) => boolean,
): Position {
  return {
    booked: booked.map((count, ticket) => (isClosed(ticket) ? 0 : count)),
    expected: forecast.map((mean, ticket) => (isClosed(ticket) ? 0 : mean * shares[ticket]!)),
    toCome: forecast.map((mean, ticket) => mean * (1 - shares[ticket]!)),
  };
}

/** Each level's weight by least squares, drawn towards 0 as far as the trials leave it in doubt. */
export function fitPickup(
  tickets: readonly Ticket[],
  curves: TripCurves,
  trials: readonly PickupTrial[],
  daysBefore: number,
): PickupWeights {
  const shares = sharesBookedBy(curves, daysBefore);
  const cases = trials.map(({ forecast, log, soldOut }) => {
    const [booked, came] = [zeros(tickets.length), zeros(tickets.length)];
    log.tickets.forEach(
      (ticket, entry) =>
        soldOut?.[ticket] ||
        ((log.daysAhead[entry]! > daysBefore ? booked : came)[ticket]! += log.counts[entry]!),
    );
    const open = forecast.map((mean, ticket) => (soldOut?.[ticket] ? 0 : mean));
    const position = positionOf(open, shares, booked, () => false);
    const openShare =
      sum(position.toCome) / sum(forecast.map((mean, ticket) => mean * (1 - shares[ticket]!)));
    return { came, openShare, ...position };
  });

  const levels = levelsOf(tickets).map((level) => {
    const surprises = cases.map((position) => surprisesBy(level, position));
    let [products, squares, misses, count] = [0, 0, 0, 0];
    cases.forEach(({ came, toCome }, trial) => {
      const actual = totalsBy(level, came);
      totalsBy(level, toCome).forEach((expected, group) => {
        if (!(expected > 0)) return;
        const [signal, miss, scatter] = [
          expected * surprises[trial]![group]!,
          actual[group]! - expected,
          scatterAt(expected + 1),
        ];
        products += (signal * miss) / scatter;
        squares += (signal * signal) / scatter;
        misses += (miss * miss) / scatter;
        count += 1;
      });
    });
    const noise = count > 2 && squares > 0 ? (misses - products ** 2 / squares) / (count - 2) : Infinity;
    const weight = Math.max(-1, Math.min(1, products / (squares + noise / PRIOR_SPREAD ** 2))) || 0;
    cases.forEach((position, trial) => learn(level, position, surprises[trial]!, weight));
    return weight;
  });
  const totals = cases
    .filter(({ openShare }) => openShare > 0)
    .map(({ came, toCome, openShare }) => ({
      came: sum(came) / openShare,
      expected: sum(toCome) / openShare,
    }));
  return { levels, blend: fitBlend(totals) };
}

function fitBlend(totals: readonly { came: number; expected: number }[]): Blend | null {
  const count = totals.length;
  if (count < LEAST_DEPARTURES) return null;
  const all = sum(totals.map(({ came }) => came));
  // A departure's own pickup is left out of the mean that it is judged against.
  const signals = totals.map(({ came, expected }) => (all - came) / (count - 1) - expected);
  const misses = totals.map(({ came, expected }) => came - expected);
  const [products, squares] = [
    sum(signals.map((signal, at) => signal * misses[at]!)),
    sum(signals.map((signal) => signal ** 2)),
  ];
  const noise = (sum(misses.map((miss) => miss ** 2)) - products ** 2 / squares) / (count - 2);
  const doubt = noise / BLEND_SPREAD ** 2;
  const recent = totals.slice(-RECENT_DEPARTURES);
  const expected = totals.map((total) => total.expected);
  return {
    weight: Math.max(0, Math.min(1, (products + doubt * BLEND_PRIOR) / (squares + doubt))) || 0,
    usual: Math.max(0, sum(recent.map(({ came }) => came)) / recent.length),
    range: [Math.min(...expected), Math.max(...expected)],
  };
}

/** By ticket, the requests still to come. `isClosed` marks the tickets whose bookings were held back, and so tell nothing. */
export function demandToCome(
  tickets: readonly Ticket[],
  forecast: readonly number[],
  shares: readonly number[],
  booked: readonly number[],
  { levels, blend }: PickupWeights,
  isClosed: (ticket: number) => boolean,
): number[] {
  const position = positionOf(forecast, shares, booked, isClosed);
  if (levels.some(Boolean))
    levelsOf(tickets).forEach((level, depth) =>
      learn(level, position, surprisesBy(level, position), levels[depth]!),
    );
  if (!blend) return position.toCome;
  // Beyond the range that was seen, as on a holiday, the forecast's rise or fall carries through in proportion.
  const seen = Math.max(blend.range[0], Math.min(blend.range[1], sum(position.toCome)));
  const factor = seen > 0 ? 1 + blend.weight * (blend.usual / seen - 1) : 1;
  return position.toCome.map((passengers) => passengers * factor);
}
