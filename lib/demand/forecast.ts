import { demandVariance, meanDemand, type SalesDay } from "@/lib/rail/history";
import type { Ticket } from "@/lib/rail/line";

/** By ticket. */
export interface DayForecast {
  demand: number[];
  variance: number[];
}

export interface Forecast {
  on: (date: string) => DayForecast;
}

export interface ForecastOptions {
  /** The seats by segment on a past date, from which a full segment is told. */
  seatsOn?: (date: string) => readonly number[];
}

/** Learns from the days given, which are in date order, and from nothing else. */
export function fitForecast(
  tickets: readonly Ticket[],
  days: readonly SalesDay[],
  _options: ForecastOptions = {},
): Forecast {
  const recent = days.slice(-56);
  const demand = meanDemand(tickets.length, recent);
  const variance = demandVariance(demand, recent);
  return { on: () => ({ demand: [...demand], variance: [...variance] }) };
}
