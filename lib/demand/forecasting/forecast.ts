import { zeros } from "@/lib/collections";
import type { Ticket } from "@/lib/rail/network/line";
import { demandDistribution } from "@/lib/statistics/demand-distribution";
import type { SalesLimits } from "../history/correct-sales";
import { eventFinder, type CalendarEvent } from "../history/events";
import type { SalesDay } from "../history/sales-day";
import { modelsOf } from "./model";
import { dayOf, pastDays, type PastDay } from "./past-days";
import { groupingsOf } from "./pooled-ratios";
import { chooseMethod, type MethodChoice } from "./rolling-origin";

/** By ticket. */
export interface DayForecast {
  demand: number[];
  variance: number[];
}

export interface ExpectedEvent {
  name: string;
  /** On the train's total. */
  factor: number;
  from: "planner" | "history" | "nothing";
}

export interface Forecast extends Omit<MethodChoice, "scale"> {
  /** The demand if the train runs on a date. */
  on: (date: string) => DayForecast;
  /** As in `Model`. */
  driftOn: (date: string) => number;
  eventOn: (date: string) => ExpectedEvent | undefined;
  /** The days that it learned from, with their sales corrected. */
  days: PastDay[];
}

export interface ForecastOptions extends SalesLimits {
  events?: readonly CalendarEvent[];
}

/**
 * Learns from the days given, which are in date order, and from nothing else. With no days it forecasts no demand.
 *
 * @example fitForecast(ticketsOf(stops), history.filter(({ date }) => date < "2025-03-01")).on("2025-03-04")
 */
export function fitForecast(
  tickets: readonly Ticket[],
  sales: readonly SalesDay[],
  { events = [], ...limits }: ForecastOptions = {},
): Forecast {
  const findEvent = eventFinder(events);
  const days = pastDays(tickets, sales, limits, findEvent);
  const models = modelsOf(groupingsOf(tickets), days);
  const { scale, ...choice } = chooseMethod(models, days);
  const model = days.length > 0 ? models.after(days.length) : undefined;
  return {
    ...choice,
    days,
    on(date) {
      if (!model) return { demand: zeros(tickets.length), variance: zeros(tickets.length) };
      const day = dayOf(date, findEvent(date));
      const demand = model.mean(choice.method, day);
      return { demand, variance: model.variance(choice.method, demand, day, scale) };
    },
    driftOn: (date) => model?.driftOn(dayOf(date, findEvent(date))) ?? 0,
    eventOn(date) {
      const event = findEvent(date);
      if (!event || !model) return undefined;
      const { factor, days: seen } = model.effectOf(event);
      return {
        name: event.name,
        factor,
        from: event.percent !== null ? "planner" : seen > 0 ? "history" : "nothing",
      };
    },
  };
}

/** The whole numbers between which four outcomes in five should fall. */
export function rangeOf(mean: number, variance: number): [low: number, high: number] {
  const { quantile } = demandDistribution(mean, variance);
  return [quantile(0.1), quantile(0.9)];
}
