import { weekdayOf, WEEKDAYS } from "@/lib/service-date";

export interface Calendar {
  operatingDays: number[];
  /** Null for no bound. */
  validFrom: string | null;
  validTo: string | null;
  exceptions: { date: string; runs: boolean }[];
}

export const EVERY_DAY: Calendar = {
  operatingDays: WEEKDAYS,
  validFrom: null,
  validTo: null,
  exceptions: [],
};

/** A feed may list a year's days one by one, and each is asked about, so a long list is indexed on first use. */
const LONG_LIST = 16;
const indexes = new WeakMap<Calendar["exceptions"], { length: number; byDate: Map<string, boolean> }>();

function exceptionOn(exceptions: Calendar["exceptions"], date: string): boolean | undefined {
  const { length } = exceptions;
  if (length < LONG_LIST) return exceptions.find((exception) => exception.date === date)?.runs;
  if (indexes.get(exceptions)?.length !== length)
    indexes.set(exceptions, {
      length,
      byDate: new Map(exceptions.toReversed().map((day) => [day.date, day.runs])),
    });
  return indexes.get(exceptions)!.byDate.get(date);
}

export function runsOn({ operatingDays, validFrom, validTo, exceptions }: Calendar, date: string): boolean {
  return (
    exceptionOn(exceptions, date) ??
    (date >= (validFrom ?? date) && date <= (validTo ?? date) && operatingDays.includes(weekdayOf(date)))
  );
}

/**
 * Whether a departure is off. A change to the days of the week or the period says nothing of the departures that
 * have left, so a past one is off only if the calendar names it.
 */
export function isCancelled(calendar: Calendar, date: string, today: string): boolean {
  return !runsOn(calendar, date) && (date >= today || exceptionOn(calendar.exceptions, date) !== undefined);
}
