import { entryOf, sum, zeros } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { allocate } from "@/lib/rail/allocate/allocate";
import { planningOf } from "@/lib/rail/allocate/planning";
import { controlsOf, firstComeControls } from "@/lib/rail/controls/controls";
import { stoppedTickets } from "@/lib/rail/controls/sell";
import { totalsByPair } from "@/lib/rail/network/buckets";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { addDays } from "@/lib/service-date";
import { seededRandom } from "@/lib/statistics/random";
import { LEARNED_DAYS, type BookingCurve } from "../bookings/booking-curve";
import { curvesInBuckets } from "../bookings/bucket-curves";
import { sharesBookedBy, tripCurves } from "../bookings/trip-curves";
import type { ClassRecord } from "../departure/class-record";
import { departureOf, type Departure } from "../departure/departure";
import { meanDemand, type DatedSales } from "../history/sales-day";
import { arrivalsAsBooked } from "../sales/as-booked";
import { sellDays } from "../sales/seller";
import type { Candidate } from "./candidates";
import { policyPlanner } from "./plan-candidates";
import { actualDay, knownBy, seedFor, type Replay } from "./replay-day";
import { recordKnowing, type TrainHistory } from "./train-history";
import type { BacktestOptions } from "./vocabulary";

/** A repeated plan is made as each of these days before departure begins, much as a nightly run would. */
const PLANNING_DAYS = [90, 42, 28, 21, 14, 10, 7, 5, 3, 2, 1, 0];
/** No plan is made until this many departures are known, unless no more ever are. Until then, seats sell first come. */
const LEAST_KNOWN = 7;
/** More than the days from the first plan to the departure. */
const FITS_KEPT = 100;

/** What was known when one of the planning days began. */
interface Turn {
  record: ClassRecord;
  daysBefore: number;
  next: number;
}

/** The train's curves as one, to time a release by. */
export function overallCurve(history: TrainHistory, earlier: readonly DatedSales[]): BookingCurve {
  const tickets = ticketsOf(history.stops);
  const curves = tripCurves(history.stops, tickets, earlier, history.editedCurve);
  const weights = meanDemand(tickets.length, earlier);
  return LEARNED_DAYS.map((daysBefore) => ({
    daysBefore,
    share:
      sum(sharesBookedBy(curves, daysBefore).map((share, ticket) => share * weights[ticket]!)) /
      (sum(weights) || 1),
  }));
}

/** Replays days with their requests on the days that they booked. Each plan knows only what had happened when it was made. */
export function asBookedReplayer(
  history: TrainHistory,
  earlier: readonly DatedSales[],
): (day: DatedSales, candidates: readonly Candidate[], options: BacktestOptions) => Promise<Replay> {
  const { stops, bucketed } = history;
  const pairs = ticketsOf(stops);
  const tickets = bucketed ?? pairs;

  const curves = curvesInBuckets(tripCurves(stops, pairs, earlier, history.editedCurve), tickets);
  const fits = new Map<number, ClassRecord>();

  function turnsOf(date: string, leadDays: number): Turn[] {
    const known = PLANNING_DAYS.map((daysBefore) =>
      knownBy(history.days, date, Math.max(leadDays, daysBefore + 1)),
    );
    const least = Math.min(LEAST_KNOWN, known.at(-1)!.length);
    return known.flatMap((days, turn) => {
      if (days.length < least) return [];
      const record = entryOf(fits, days.length, () => recordKnowing(history, days));
      if (fits.size > FITS_KEPT) fits.delete(Math.min(...fits.keys()));
      return { record, daysBefore: PLANNING_DAYS[turn]!, next: PLANNING_DAYS[turn + 1] ?? -1 };
    });
  }

  return async (day, candidates, { runs, seed, leadDays }) => {
    const { date } = day;
    const { actual, runOf } = actualDay(history, day, seed);
    const turns = turnsOf(date, leadDays).map((turn) => ({
      ...turn,
      expected: turn.record.expectedOn(date),
      today: addDays(date, -turn.daysBefore),
    }));
    const random = seededRandom(seedFor(seed, history, date));
    const none = zeros(pairs.length);
    /** The departure when a turn's day begins, with what the replay has sold so far as its bookings. */
    function departureAt(
      { record, expected, daysBefore, today }: (typeof turns)[number],
      sales: Int32Array,
      closed: number[],
    ): Departure {
      const sold = [...sales];
      const sale = {
        sold: [...totalsByPair(tickets, sold)],
        waitlisted: none,
        wasClosed: totalsByPair(tickets, closed),
        daysLeft: daysBefore,
        inBuckets: { sold },
      };
      return departureOf({ ...record, expectedOn: () => expected, saleOn: () => sale }, date, today);
    }

    const sales: Replay["sales"] = candidates.map(() => []);
    for (let run = 0; run < runs; run++) {
      // A log does not say in which bucket each booking was.
      const arrivals = arrivalsAsBooked(
        tickets,
        actual.claims,
        curves,
        bucketed ? undefined : day.log,
        random,
      );
      const opening = new Int32Array(tickets.length);
      sellDays(tickets, firstComeControls(actual), arrivals, opening, Infinity, turns[0]!.daysBefore);
      const planFirst = policyPlanner(departureAt(turns[0]!, opening, zeros(tickets.length)).inputs);

      for (const [index, candidate] of candidates.entries()) {
        const own = sales[index]!;
        if (own instanceof InputError) continue;
        const first = await planFirst(candidate);
        if (first instanceof InputError) {
          sales[index] = first;
          continue;
        }
        const sold = opening.slice();
        let controls = controlsOf(first.planning, first.allocation);
        let wasClosed = zeros(tickets.length);
        if (!candidate.replans) sellDays(tickets, controls, arrivals, sold, turns[0]!.daysBefore);
        for (const turn of candidate.replans ? turns : []) {
          if (turn !== turns[0]) {
            wasClosed = stoppedTickets(tickets, controls, sold).map(
              (isStopped, ticket) => Number(isStopped) || wasClosed[ticket]!,
            );
            const planning = planningOf(departureAt(turn, sold, wasClosed).inputs, candidate);
            controls = controlsOf(planning, await allocate(planning, candidate.rule));
          }
          sellDays(tickets, controls, arrivals, sold, turn.daysBefore, turn.next);
        }
        own.push(runOf(sold));
      }
    }
    return { date, actual, requests: sum(actual.claims), sales };
  };
}
