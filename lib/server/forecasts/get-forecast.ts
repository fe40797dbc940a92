import { sum } from "@/lib/collections";
import { accuracyOf, totalVariance } from "@/lib/demand/forecasting/accuracy";
import { rangeOf, type DayForecast } from "@/lib/demand/forecasting/forecast";
import { fieldError } from "@/lib/errors";
import { runsOn } from "@/lib/rail/network/calendar";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { forecastSchema } from "@/lib/schemas/forecasts";
import { forecastResult } from "@/lib/schemas/results/forecasts";
import { addDays, datesFrom, isServiceDate } from "@/lib/service-date";
import { counted } from "@/lib/text";
import { loadDatedSeats } from "../demand/dated-seats";
import { loadHistory } from "../demand/history";
import { classNamed, loadTrain } from "../network/trains";
import { query } from "../operation/operation";
import { loadForecaster } from "./load-forecaster";

/** The history that is returned is this many departures, or three times the days forecast if that is more. */
const SHOWN_DAYS = 84;

/** An expected value, and the range that should hold four outcomes in five. */
interface Expectation {
  expected: number;
  low: number;
  high: number;
}

function expectation(expected: number, variance: number): Expectation {
  const [low, high] = rangeOf(expected, variance);
  return { expected, low, high };
}

export const getForecast = query({
  summary: "Forecast a train's class, with its history as sold and as corrected, ranges, and past accuracy",
  input: forecastSchema,
  heavy: "computation",
  result: forecastResult,
  async run(input, tx) {
    const { ticket } = input;
    const train = await loadTrain(tx, input.trainId);
    const trainClass = classNamed(train, input.class);
    const ticketCount = ticketsOf(train.stops).length;
    if (ticket !== undefined && ticket >= ticketCount)
      throw fieldError(
        "ticket",
        `Train ${train.name} has only ${counted(ticketCount, "ticket")}, counted from 0.`,
      );
    const sales = await loadHistory(tx, trainClass.id, train.stops, {});
    const datedSeats = await loadDatedSeats(tx, trainClass.id);
    const forecaster = await loadForecaster(tx, train, trainClass, sales, datedSeats);
    const from = input.from ?? (sales.length > 0 ? addDays(sales.at(-1)!.date!, 1) : tx.clock.today);
    const classForecast = forecaster.before(from);
    const { method, scores, trials, days, driftOn } = classForecast.own;

    const varianceOfTotal = totalVariance(trials);
    const amountOf = (values: Float64Array | number[]): number =>
      ticket === undefined ? sum(Array.from(values, (value) => value || 0)) : values[ticket]!;
    const expect = (date: string, day: DayForecast): Expectation =>
      expectation(
        amountOf(day.demand),
        ticket === undefined ? varianceOfTotal(day, driftOn(date)) : day.variance[ticket]!,
      );
    const history = days
      .slice(-Math.max(SHOWN_DAYS, 3 * input.days))
      .filter(({ demand }) => !Number.isNaN(amountOf(demand)))
      .map((day) => {
        const trial = trials.find((tried) => tried.day === day);
        return {
          date: day.date,
          sales: amountOf(day.sales),
          demand: amountOf(day.demand),
          soldOut: ticket === undefined ? day.soldOut !== undefined : day.soldOut?.[ticket] === 1,
          event: day.event?.name ?? null,
          tried: trial ? expect(day.date, trial) : null,
        };
      });

    const dates = classForecast.isEmpty
      ? []
      : datesFrom(from, input.days).filter((date) => isServiceDate(date) && runsOn(train.calendar, date));
    const forecast = dates.map((date) => ({
      date,
      ...expect(date, classForecast.on(date)),
      unadjusted: amountOf(classForecast.borrowed.on(date).demand),
      event: classForecast.eventOn(date) ?? null,
    }));
    const date = dates.find((candidate) => candidate === input.date) ?? dates[0];
    const onDate = date === undefined ? undefined : classForecast.on(date);

    return {
      from,
      isEmpty: classForecast.isEmpty,
      learnedFrom: days.length,
      method,
      scores,
      accuracy: accuracyOf(trials, ticket),
      history,
      forecast,
      byTicket: onDate
        ? {
            date: date!,
            tickets: onDate.demand.map((mean, index) => expectation(mean, onDate.variance[index]!)),
          }
        : null,
      soldOut: classForecast.soldOut,
      adjustments: forecaster.adjustments,
      borrowing: forecaster.borrowing,
      borrowedTickets: classForecast.borrowed.tickets.length,
      notes: classForecast.warningsOn(dates),
    };
  },
});
