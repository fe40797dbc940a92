// A departure that sells fast may be busy, or only early. How far to believe it is fitted on past departures.

import { sum, zeros } from "@/lib/collections";
import type { Ticket } from "@/lib/rail/network/line";
import { newFloats } from "@/lib/typed-arrays";
import { sharesBookedBy, type TripCurves } from "../bookings/trip-curves";
import type { BookingLog } from "../history/sales-day";
import { scatterAt } from "./dispersion";
import { totalOf } from "./past-days";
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
  booked: Float64Array;
  expected: Float64Array;
  toCome: Float64Array;
}

type Level = Groupings[number];

/** The whole departure, its origins, and each ticket alone. */
function levelsOf(tickets: readonly Ticket[]): Groupings {
  const [byOrigin, , alone] = groupingsOf(tickets);
  return [{ groupOf: new Int32Array(tickets.length), size: 1 }, byOrigin!, alone!];
}

function totalsBy({ groupOf, size }: Level, values: Float64Array): Float64Array {
  const totals = newFloats(size);
  // A group's tickets mostly follow one another, and a running total is faster than one in an array.
  for (let ticket = 0; ticket < values.length;) {
    const group = groupOf[ticket]!;
    let total = totals[group]!;
    do total += values[ticket++]!;
    while (ticket < values.length && groupOf[ticket] === group);
    totals[group] = total;
  }
  return totals;
}

function surprisesBy(level: Level, { booked, expected }: Position): Float64Array {
  const usual = totalsBy(level, expected);
  const surprises = totalsBy(level, booked);
  for (let group = 0; group < surprises.length; group++)
    surprises[group] = (surprises[group]! - usual[group]!) / (usual[group]! + STEADYING_BOOKINGS);
  return surprises;
}

/** Moves the demand to come by one level's surprises. What they explain is then expected, so the next level sees only the rest. */
function learn(
  { groupOf }: Level,
  { expected, toCome }: Position,
  surprises: Float64Array,
  weight: number,
): void {
  for (let ticket = 0; ticket < groupOf.length; ticket++) {
    const surprise = surprises[groupOf[ticket]!]!;
    toCome[ticket]! *= Math.max(LEAST_FACTOR, 1 + weight * surprise);
    expected[ticket]! *= 1 + surprise;
  }
}

/** With nothing booked yet. */
function positionOf(forecast: readonly number[], shares: readonly number[]): Position {
  const expected = newFloats(forecast.length);
  const toCome = newFloats(forecast.length);
  for (let ticket = 0; ticket < forecast.length; ticket++) {
    expected[ticket] = forecast[ticket]! * shares[ticket]!;
    toCome[ticket] = forecast[ticket]! * (1 - shares[ticket]!);
  }
  return { booked: newFloats(forecast.length), expected, toCome };
}

/** A past departure as it stood some days before it left, with the bookings that then came. */
interface Case extends Position {
  came: Float64Array;
  /** Of the demand that was expected to come, the share of the tickets that did not sell out. */
  openShare: number;
}

function caseOf(
  { forecast, log, soldOut }: PickupTrial,
  shares: readonly number[],
  daysBefore: number,
): Case {
  const { booked, expected, toCome } = positionOf(forecast, shares);
  const came = newFloats(forecast.length);
  const { tickets, daysAhead, counts } = log;
  for (let entry = 0; entry < tickets.length; entry++)
    (daysAhead[entry]! > daysBefore ? booked : came)[tickets[entry]!]! += counts[entry]!;
  const allToCome = totalOf(toCome);
  soldOut?.forEach((isSoldOut, ticket) => {
    if (isSoldOut) booked[ticket] = came[ticket] = expected[ticket] = toCome[ticket] = 0;
  });
  return { booked, expected, toCome, came, openShare: totalOf(toCome) / allToCome };
}

function weightOf(level: Level, cases: readonly Case[], surprises: readonly Float64Array[]): number {
  let products = 0;
  let squares = 0;
  let misses = 0;
  let count = 0;
  for (let trial = 0; trial < cases.length; trial++) {
    const actual = totalsBy(level, cases[trial]!.came);
    const toCome = totalsBy(level, cases[trial]!.toCome);
    const surprise = surprises[trial]!;
    for (let group = 0; group < toCome.length; group++) {
      const expected = toCome[group]!;
      if (!(expected > 0)) continue;
      const signal = expected * surprise[group]!;
      const miss = actual[group]! - expected;
      const scatter = scatterAt(expected + 1);
      products += (signal * miss) / scatter;
      squares += (signal * signal) / scatter;
      misses += (miss * miss) / scatter;
      count += 1;
    }
  }
  const noise = count > 2 && squares > 0 ? (misses - products ** 2 / squares) / (count - 2) : Infinity;
  return Math.max(-1, Math.min(1, products / (squares + noise / PRIOR_SPREAD ** 2))) || 0;
}

/** Each level's weight by least squares, drawn towards 0 as far as the trials leave it in doubt. */
export function fitPickup(
  tickets: readonly Ticket[],
  curves: TripCurves,
  trials: readonly PickupTrial[],
  daysBefore: number,
): PickupWeights {
  const shares = sharesBookedBy(curves, daysBefore);
  const cases = trials.map((trial) => caseOf(trial, shares, daysBefore));
  const levels = levelsOf(tickets).map((level) => {
    const surprises = cases.map((position) => surprisesBy(level, position));
    const weight = weightOf(level, cases, surprises);
    cases.forEach((position, trial) => learn(level, position, surprises[trial]!, weight));
    return weight;
  });
  const totals = cases
    .filter(({ openShare }) => openShare > 0)
    .map(({ came, toCome, openShare }) => ({
      came: totalOf(came) / openShare,
      expected: totalOf(toCome) / openShare,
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
  const position = positionOf(forecast, shares);
  for (let ticket = 0; ticket < forecast.length; ticket++) {
    if (isClosed(ticket)) position.expected[ticket] = 0;
    else position.booked[ticket] = booked[ticket]!;
  }
  if (levels.some(Boolean))
    levelsOf(tickets).forEach((level, depth) =>
      learn(level, position, surprisesBy(level, position), levels[depth]!),
    );
  const factor = blend ? blendFactor(blend, totalOf(position.toCome)) : 1;
  const toCome = zeros(forecast.length);
  for (let ticket = 0; ticket < toCome.length; ticket++) toCome[ticket] = position.toCome[ticket]! * factor;
  return toCome;
}

function blendFactor({ weight, usual, range }: Blend, expected: number): number {
  // Beyond the range that was seen, as on a holiday, the forecast's rise or fall carries through in proportion.
  const seen = Math.max(range[0], Math.min(range[1], expected));
  return seen > 0 ? 1 + weight * (usual / seen - 1) : 1;
}
