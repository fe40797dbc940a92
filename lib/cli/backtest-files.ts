import { backtest } from "@/lib/demand/backtest/backtest";
import type { Backtest, PastDay, TrainHistory } from "@/lib/demand/backtest/vocabulary";
import { fitForecast } from "@/lib/demand/forecast";
import { InputError } from "@/lib/errors";
import { ASSUMED_CURVE, learnCurve } from "@/lib/rail/booking-curve";
import { ticketsOf } from "@/lib/rail/tickets";
import type { BacktestFlags } from "./backtest";
import { loadDepartures } from "./load-departures";
import { progressBar } from "./progress";

const OF_ONE_DEPARTURE = { date: "--date", sold: "--sold", demandScale: "--demand-scale" } as const;
const OF_ONE_POLICY = ["quantile", "poolShare", "poolOnly", "releaseDays", "rigid"] as const;

export async function backtestFiles(flags: BacktestFlags): Promise<Backtest> {
  const { from, to, aim, order, runs, seed, leadDays, peakShare, rule, bookingCurve } = flags;
  for (const [key, flag] of Object.entries(OF_ONE_DEPARTURE))
    if (key in flags)
      throw new InputError(`${flag} does not apply to a backtest, which replays each date as it was`);
  if (!rule && OF_ONE_POLICY.some((key) => key in flags))
    throw new InputError("a quantile or a sales policy needs --rule, to say which rule to test it with");

  // The share of the peak load takes the place of the seats, so the stops need give none.
  const departures = await loadDepartures(peakShare ? { ...flags, seats: 0 } : flags, { keepDays: true });
  const histories = departures.map(
    ({ train, className, stops, seats, fares, days, settings }): TrainHistory => {
      const tickets = ticketsOf(stops);
      return {
        train,
        className,
        stops,
        fares,
        settings,
        own: rule && { rule, settings },
        days: days!
          .filter((day): day is PastDay => day.date !== null)
          .sort((a, b) => a.date.localeCompare(b.date)),
        seatsOn: () => seats,
        forecastFrom: (known) => fitForecast(tickets, known),
        curveFrom: (known) =>
          bookingCurve ?? learnCurve(known.map(({ bookedAhead = [] }) => bookedAhead)) ?? ASSUMED_CURVE,
      };
    },
  );
  const bar = progressBar();
  try {
    const options = { from, to, aim, order, runs, seed, leadDays, peakShare };
    return await backtest({ size: histories.length, histories }, options, bar.show);
  } finally {
    bar.clear();
  }
}
