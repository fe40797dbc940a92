import type { RuleId } from "@/lib/claims/rules/registry";
import { backtest } from "@/lib/demand/backtest/backtest";
import { trainHistory } from "@/lib/demand/backtest/train-history";
import type { Backtest, BacktestOptions } from "@/lib/demand/backtest/vocabulary";
import type { BookingCurve } from "@/lib/demand/bookings/booking-curve";
import { InputError } from "@/lib/errors";
import { policyOf } from "@/lib/rail/policy/policy";
import { SELLING_KEYS } from "@/lib/rail/policy/selling";
import type { PlanningFlags } from "../flags/planning-flags";
import { loadDepartures } from "../input/load-departures";
import { eventsByTrain, loadEvents, warnOfStrayEvents } from "../input/load-events";
import { progressBar } from "../output/progress";

export type BacktestFlags = PlanningFlags &
  BacktestOptions & { rule?: RuleId; events?: string; bookingCurve?: BookingCurve };

const OF_ONE_DEPARTURE = { date: "--date", sold: "--sold", demandScale: "--demand-scale" } as const;

export async function backtestFiles(flags: BacktestFlags): Promise<Backtest> {
  const { from, to, aim, order, runs, seed, leadDays, peakShare, planOnce, rule, bookingCurve } = flags;
  for (const [key, flag] of Object.entries(OF_ONE_DEPARTURE))
    if (key in flags)
      throw new InputError(`${flag} does not apply to a backtest, which replays each date as it was`);
  if (!rule && SELLING_KEYS.some((key) => key in flags))
    throw new InputError("a quantile or a sales policy needs --rule, to say which rule to test it with");

  // The share of the peak load takes the place of the seats, so the stops need give none.
  const departures = await loadDepartures(peakShare ? { ...flags, seats: 0 } : flags, {
    keepDays: true,
    learnBefore: from,
  });
  // Only the seats that a train really had can have held its sales back.
  const hasOwnSeats = (flags.seats ?? peakShare) === undefined;
  const events = await loadEvents(flags);
  warnOfStrayEvents(flags, events, departures);
  const eventsOf = eventsByTrain(events);
  const histories = departures.map(({ train, className, stops, seats, fares, bucketed, days, terms }) =>
    trainHistory({
      train,
      className,
      stops,
      fares,
      bucketed,
      days: days!,
      seatsOn: () => seats,
      shared: { parameters: terms.parameters, limits: terms.limits },
      own: rule && policyOf(rule, terms),
      forecastOptions: { events: eventsOf(train), ...(hasOwnSeats && { seatsOn: () => seats }) },
      curve: bookingCurve,
      editedCurve: bookingCurve,
    }),
  );
  const bar = progressBar();
  try {
    const options = { from, to, aim, order, runs, seed, leadDays, peakShare, planOnce };
    return await backtest({ size: histories.length, histories }, options, bar.show);
  } finally {
    bar.clear();
  }
}
