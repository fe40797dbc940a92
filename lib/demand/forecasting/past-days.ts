import type { Ticket } from "@/lib/rail/network/line";
import { toUtcDate } from "@/lib/service-date";
import { correctSales, type CorrectedDay, type SalesLimits } from "../history/correct-sales";
import type { CalendarEvent } from "../history/events";
import { meanDemand, type DatedSales, type SalesDay } from "../history/sales-day";
import { median } from "./median";

/** Enough to see each season and each yearly holiday twice. */
export const MOST_DAYS = 800;
/** A class that usually carries this many does not run empty by chance. */
const NEVER_EMPTY = 8;

/** A date, as a forecast sees it. */
export interface Day {
  /** Days since 1970. */
  number: number;
  /** 0 is Monday. */
  weekday: number;
  event: CalendarEvent | undefined;
}

export interface PastDay extends Day, CorrectedDay {
  /** Of all tickets, with those that were not on sale at their usual share. */
  total: number;
}

export function dayOf(date: string, event: CalendarEvent | undefined): Day {
  const number = toUtcDate(date).getTime() / 86_400_000;
  return { number, weekday: (((number + 3) % 7) + 7) % 7, event };
}

/** Of the tickets that were on sale. */
export function totalOf(values: Float64Array): number {
  let total = 0;
  // Not `|| 0`, whose branch the processor cannot foresee where many figures are 0.
  for (let index = 0; index < values.length; index++)
    if (!Number.isNaN(values[index])) total += values[index]!;
  return total;
}

/** The dated days on which the train ran, with their sales corrected. */
export function pastDays(
  tickets: readonly Ticket[],
  days: readonly SalesDay[],
  limits: SalesLimits,
  eventOn: (date: string) => CalendarEvent | undefined,
): PastDay[] {
  const dated = days.filter((day): day is DatedSales => day.date !== null).slice(-MOST_DAYS);
  const sold = dated.map(({ passengers }) => totalOf(passengers));
  const isNeverEmpty = median(sold.filter((total) => total > 0)) >= NEVER_EMPTY;
  const hadNoSeats = (date: string): boolean => {
    const seats = limits.seatsOn?.(date) ?? [];
    return seats.length > 0 && seats.every((count) => count === 0);
  };
  const ran = dated.filter(
    ({ date, waitlisted }, day) =>
      sold[day]! > 0 || waitlisted?.some(Boolean) || !(isNeverEmpty || hadNoSeats(date)),
  );

  const corrected = correctSales(tickets, ran, limits);
  let usual: number[] | undefined;
  /** The factor that makes up for the tickets that were not on sale. */
  function makeUp(demand: Float64Array): number {
    usual ??= meanDemand(
      tickets.length,
      corrected.map((day) => ({ passengers: day.demand })),
    );
    let [all, covered] = [0, 0];
    for (let ticket = 0; ticket < demand.length; ticket++) {
      all += usual[ticket]!;
      if (!Number.isNaN(demand[ticket])) covered += usual[ticket]!;
    }
    return covered > 0 ? all / covered : 1;
  }
  return corrected.flatMap(({ date, sales, demand, soldOut, doubt }) => {
    let total = 0;
    let offered = 0;
    for (let ticket = 0; ticket < demand.length; ticket++) {
      if (Number.isNaN(demand[ticket])) continue;
      total += demand[ticket]!;
      offered += 1;
    }
    if (offered === 0) return [];
    if (offered < demand.length) total *= makeUp(demand);
    const { number, weekday, event } = dayOf(date, eventOn(date));
    return { date, sales, demand, soldOut, doubt, number, weekday, event, total };
  });
}
