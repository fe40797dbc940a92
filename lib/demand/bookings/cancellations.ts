import { lastPassing, sum, zeros } from "@/lib/collections";
import { demandDistribution } from "@/lib/statistics/demand-distribution";
import type { SalesDay } from "../history/sales-day";
import { LEARNED_DEPARTURES, TRIP_BANDS, type TripCurves } from "./trip-curves";

/** A seat that is given back in the last two days is taken to be too late to sell again. */
const LATE_DAYS = 1;
/** The chance, on a full segment, that someone has no seat. An allowance is suggested up to it. */
const ACCEPTED_RISK = 0.05;
const LEAST_DEPARTURES = 5;
/** The whole train's rate counts as this many of a band's own tickets. */
const POOLED_TICKETS = 100;

export interface Cancellations {
  departures: number;
  /** Of the tickets sold: those cancelled, and the same for each of `TRIP_BANDS`. */
  rate: number;
  byBand: number[];
  /** Of the tickets that were still held two days before departure, or were sold later. */
  lateRate: number;
  /** The overbooking to consider, as a share of the seats and in seats, and the chance that a full segment then leaves someone without one. */
  allowance: number;
  seats: number;
  risk: number;
}

/** Null where the history shows no cancellations, or too few departures to judge by. */
export function learnCancellations(
  history: readonly SalesDay[],
  { bandOf }: TripCurves,
  seats: number,
): Cancellations | null {
  const logs = history.flatMap(({ log }) => log ?? []).slice(-LEARNED_DEPARTURES);
  const [sold, cancelled] = [zeros(TRIP_BANDS.length), zeros(TRIP_BANDS.length)];
  const days = logs
    .map(({ tickets, daysAhead, counts }) => {
      let [held, late] = [0, 0];
      counts.forEach((count, entry) => {
        (count > 0 ? sold : cancelled)[bandOf[tickets[entry]!]!]! += Math.abs(count);
        if (count < 0 && daysAhead[entry]! <= LATE_DAYS) late -= count;
        else held += count;
      });
      return { held, late };
    })
    .filter(({ held }) => held > 0);
  if (days.length < LEAST_DEPARTURES || sum(cancelled) === 0) return null;

  const rate = Math.min(1, sum(cancelled) / sum(sold));
  const lateRate = Math.min(1, sum(days.map(({ late }) => late)) / sum(days.map(({ held }) => held)));
  // How far the rate itself moves between departures, beyond what chance gives.
  const strays = days.map(
    ({ held, late }) => (late / held - lateRate) ** 2 - (lateRate * (1 - lateRate)) / held,
  );
  const rateVariance = Math.max(0, sum(strays) / (days.length - 1));
  function riskOf(extra: number): number {
    const tickets = seats + extra;
    return (
      1 -
      demandDistribution(
        tickets * lateRate,
        tickets * lateRate * (1 - lateRate) + tickets ** 2 * rateVariance,
      ).atLeast(extra)
    );
  }
  const extra = lastPassing(0, seats, (count) => riskOf(count) <= ACCEPTED_RISK);
  return {
    departures: days.length,
    rate,
    lateRate,
    byBand: sold.map((count, band) =>
      Math.min(1, (cancelled[band]! + POOLED_TICKETS * rate) / (count + POOLED_TICKETS)),
    ),
    // Rounded up, since an allowance in seats is rounded down.
    allowance: seats > 0 ? Math.ceil((1e4 * extra) / seats) / 1e4 : 0,
    seats: extra,
    risk: riskOf(extra),
  };
}
