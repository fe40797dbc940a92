import { largest, sum } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { MAX_SEATS } from "@/lib/rail/network/line";
import { segmentLoads, ticketsOf } from "@/lib/rail/network/tickets";
import { sameSeats } from "@/lib/rail/network/train";
import { daysBetween } from "@/lib/service-date";
import { counted } from "@/lib/text";
import type { DatedSales } from "../history/sales-day";
import { knownBy } from "./replay-day";
import type { TrainHistory } from "./train-history";
import { MAX_TESTED_DAYS, type BacktestOptions } from "./vocabulary";

/** Policies are tried on this many of the latest earlier departures, each with at least so many before it. */
const TRIAL_DAYS = 14;
const LEAST_DAYS_BEFORE_TRIAL = 3;

/** Which of a train's days serve which purpose. */
export interface DaySplit {
  /** With the seats that the backtest uses. */
  history: TrainHistory;
  /** All that the recommendation may know, and those of them on which it tries policies. */
  earlier: DatedSales[];
  trials: DatedSales[];
  tests: DatedSales[];
  /** Departures in the period with no seats, or with no earlier day to plan from. */
  skipped: number;
}

export function splitDays(given: TrainHistory, { from, to, leadDays, peakShare }: BacktestOptions): DaySplit {
  const { days } = given;
  const earlier = knownBy(days, from, leadDays);
  const seats = peakShare === undefined ? undefined : seatsAtPeakShare(given, earlier, peakShare);
  const history = seats ? { ...given, seatsOn: () => seats } : given;
  const canPlan = (date: string, leastKnown: number): boolean =>
    days.length >= leastKnown &&
    daysBetween(days[leastKnown - 1]!.date, date) >= leadDays &&
    sum(history.seatsOn(date)) > 0;
  const period = days.filter(({ date }) => date >= from && date <= (to ?? date));
  const tests = period.filter(({ date }) => canPlan(date, 1));
  if (tests.length > MAX_TESTED_DAYS)
    throw new InputError(
      `The period has ${counted(tests.length, "departure")}, and at most ${MAX_TESTED_DAYS} a train can be tested. Shorten it.`,
    );
  const trials = earlier.filter(({ date }) => canPlan(date, LEAST_DAYS_BEFORE_TRIAL)).slice(-TRIAL_DAYS);
  return { history, earlier, trials, tests, skipped: period.length - tests.length };
}

/** With no earlier day there is no peak to go by, and so no seats. */
function seatsAtPeakShare({ stops }: TrainHistory, days: readonly DatedSales[], share: number): number[] {
  const tickets = ticketsOf(stops);
  const peaks = days
    .map(({ passengers }) =>
      largest(
        segmentLoads(
          stops.length - 1,
          tickets,
          passengers.map((count) => count || 0),
        ),
      ),
    )
    .sort((a, b) => a - b);
  const median = ((peaks[(peaks.length - 1) >> 1] ?? 0) + (peaks[peaks.length >> 1] ?? 0)) / 2;
  return sameSeats(stops, Math.min(MAX_SEATS, Math.round(share * median)));
}
