import { sum, zeros } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { planningOf, type Planning } from "@/lib/rail/allocate/planning";
import { controlsOf } from "@/lib/rail/controls/controls";
import { pairsIn, sharesOf, totalsByBucket } from "@/lib/rail/network/buckets";
import type { Ticket } from "@/lib/rail/network/line";
import { inputSplitter } from "@/lib/rail/network/split-inputs";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { wholeSeats } from "@/lib/rail/optimum/whole-seats";
import { addDays, daysBetween } from "@/lib/service-date";
import { seededRandom } from "@/lib/statistics/random";
import type { BookingCurve } from "../bookings/booking-curve";
import { departureOf } from "../departure/departure";
import type { DatedSales } from "../history/sales-day";
import { arrivalsInOrder, bookingRequests, requireReplayable, type BookingOrder } from "../sales/requests";
import { sellDays, type Arrivals } from "../sales/seller";
import { takingsCounter, type Takings } from "../sales/takings";
import type { Candidate } from "./candidates";
import { policyPlanner } from "./plan-candidates";
import { recordKnowing, type TrainHistory } from "./train-history";
import type { BacktestOptions } from "./vocabulary";

/** One policy's sales in one run. */
export interface RunSales extends Takings {
  /** Passengers by the stop at which they board. */
  boarded: Int32Array;
  /** Only where there are buckets, in the order of `bucketNames`. */
  byBucket?: number[];
}

export interface Replay {
  date: string;
  /** The day's real demand, as its claims. */
  actual: Planning;
  requests: number;
  /** For each candidate: its runs, or why it cannot run. */
  sales: (RunSales[] | InputError)[];
}

/** The only days from which a plan for a date may learn. */
export function knownBy(days: readonly DatedSales[], date: string, leadDays: number): DatedSales[] {
  const last = addDays(date, -leadDays);
  return days.filter((day) => day.date <= last);
}

/** A past day as it really was, with how to add up sales on it. */
export function actualDay(
  history: TrainHistory,
  { date, passengers, waitlisted }: DatedSales,
  seed: number,
): { actual: Planning; runOf: (sold: Int32Array) => RunSales } {
  const { stops, fares, bucketed } = history;
  const demand = Array.from(passengers, (count, ticket) => (count || 0) + (waitlisted?.[ticket] ?? 0));
  const inputs = inputSplitter(bucketed, fares)({ stops, fares, seats: history.seatsOn(date), demand });
  if (bucketed)
    inputs.demand = drawBuckets(
      bucketed,
      wholeSeats(stops.length - 1, ticketsOf(stops), demand),
      seededRandom(~seedFor(seed, history, date)),
    );
  const actual = planningOf(inputs, { ...history.shared, selling: {} });
  const count = takingsCounter(actual);
  function runOf(sold: Int32Array): RunSales {
    const boarded = new Int32Array(stops.length);
    for (let ticket = 0; ticket < sold.length; ticket++)
      boarded[actual.tickets[ticket]!.from]! += sold[ticket]!;
    const { passengers: carried, seatSegments, revenue } = count(sold);
    return {
      passengers: carried,
      seatSegments,
      revenue,
      boarded,
      ...(bucketed && { byBucket: totalsByBucket(bucketed, sold) }),
    };
  }
  return { actual, runOf };
}

/** History is kept by pair, so each of a day's passengers is put in a bucket by chance, in the buckets' shares. */
function drawBuckets(tickets: readonly Ticket[], byPair: readonly number[], random: () => number): number[] {
  requireReplayable(byPair);
  const [demand, shares] = [zeros(tickets.length), sharesOf(tickets)];
  pairsIn(tickets).forEach((members, pair) => {
    for (let left = byPair[pair]!; left > 0; left--) {
      let draw = random();
      demand[members.find((ticket) => (draw -= shares[ticket]!) < 0) ?? members[0]!]! += 1;
    }
  });
  return demand;
}

/** Plans a past day under each candidate, and puts the same requests to every plan, in an order that has no days. */
export async function replayDay(
  history: TrainHistory,
  day: DatedSales,
  candidates: readonly Candidate[],
  curve: BookingCurve,
  { order, runs, seed, leadDays }: BacktestOptions,
): Promise<Replay> {
  const { date } = day;
  const record = recordKnowing(history, knownBy(history.days, date, leadDays));
  const { actual, runOf } = actualDay(history, day, seed);
  const { tickets, claims } = actual;
  const random = seededRandom(seedFor(seed, history, date));
  const orders = Array.from({ length: runs }, () =>
    arrivalsInOrder(
      bookingRequests(tickets, claims, order as Exclude<BookingOrder, "as-booked">, random),
      curve,
    ),
  );

  const planUnder = policyPlanner(departureOf(record, date, addDays(date, -leadDays)).inputs);
  const sales: Replay["sales"] = [];
  for (const candidate of candidates) {
    const plan = await planUnder(candidate);
    if (plan instanceof InputError) {
      sales.push(plan);
      continue;
    }
    const controls = controlsOf(plan.planning, plan.allocation);
    const sell = (arrivals: Arrivals): RunSales => runOf(sellDays(tickets, controls, arrivals));
    // Rigid quotas sell the same in any order.
    const fixed = candidate.selling.rigid ? sell(orders[0]!) : undefined;
    sales.push(orders.map((arrivals) => fixed ?? sell(arrivals)));
  }
  return { date, actual, requests: sum(claims), sales };
}

/** A departure's requests are the same whichever other trains and dates are tested with it. */
export function seedFor(seed: number, { train, className }: TrainHistory, date: string): number {
  let hash = Math.imul(seed, 0x9e3779b1) + daysBetween("2000-01-01", date);
  for (const character of `${train}\t${className}`)
    hash = Math.imul(hash ^ character.codePointAt(0)!, 0x01000193);
  return hash;
}
