import type { Stop, Ticket } from "@/lib/rail/network/line";
import { pairKey, stationPair } from "@/lib/rail/network/tickets";
import { scaledVariance } from "./adjust";
import type { DayForecast, Forecast } from "./forecast";

/** A ticket's own forecast takes over in step with its days on sale, and wholly at this many. */
const ENOUGH_DAYS = 14;
/** As a share of demand: how far a similar train or stop may be from the real one. */
const DOUBT = 0.3;

export interface ForecastLine {
  stops: readonly Stop[];
  tickets: readonly Ticket[];
  forecast: Forecast;
}

export interface Likeness {
  train?: ForecastLine;
  /** From a station to the one that it is like: on the similar train, or else on this one. */
  stops: ReadonlyMap<string, string>;
  /** Of the demand that is borrowed. */
  percent: number;
}

export interface Borrowed {
  on: (date: string) => DayForecast;
  /** The tickets that borrow, and those with no history that found nothing to borrow. */
  tickets: number[];
  unknown: number[];
}

/** Fills in the forecast of tickets with little history from a similar train, or from a similar stop. */
export function borrow(own: ForecastLine, { train, stops, percent }: Likeness): Borrowed {
  const ownDays = daysOnSale(own);
  const lenders = [...(train ? [train] : []), ...(stops.size > 0 ? [own] : [])].map((line) => ({
    line,
    days: line === own ? ownDays : daysOnSale(line),
    byPair: new Map(line.tickets.map((ticket, index) => [stationPair(line.stops, ticket), index])),
  }));
  const like = (stop: number): string => stops.get(own.stops[stop]!.station) ?? own.stops[stop]!.station;
  const loans = own.tickets.flatMap(({ from, to }, ticket) => {
    if (ownDays[ticket]! >= ENOUGH_DAYS) return [];
    for (const { line, days, byPair } of lenders) {
      const source = byPair.get(pairKey(like(from), like(to)));
      if (source !== undefined && days[source]! > ownDays[ticket]!)
        return { ticket, line, source, weight: 1 - ownDays[ticket]! / ENOUGH_DAYS };
    }
    return [];
  });
  const borrowing = new Set(loans.map(({ ticket }) => ticket));

  return {
    tickets: [...borrowing],
    unknown: [...ownDays.keys()].filter((ticket) => ownDays[ticket] === 0 && !borrowing.has(ticket)),
    on(date) {
      const result = own.forecast.on(date);
      if (loans.length === 0) return result;
      const lent = new Map(lenders.map(({ line }) => [line, line.forecast.on(date)]));
      for (const { ticket, line, source, weight } of loans) {
        const { demand, variance } = lent.get(line)!;
        const mean = (demand[source]! * percent) / 100;
        const spread =
          scaledVariance(demand[source]!, variance[source]!, percent / 100) + (DOUBT * mean) ** 2;
        result.demand[ticket]! += weight * (mean - result.demand[ticket]!);
        result.variance[ticket]! += weight * (spread - result.variance[ticket]!);
      }
      return result;
    },
  };
}

/** Counted no further than is enough. */
function daysOnSale({ tickets, forecast: { days } }: ForecastLine): number[] {
  return tickets.map((_, ticket) => {
    let count = 0;
    for (let day = days.length - 1; day >= 0 && count < ENOUGH_DAYS; day--)
      if (!Number.isNaN(days[day]!.demand[ticket])) count += 1;
    return count;
  });
}
