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

export function runsOn({ operatingDays, validFrom, validTo, exceptions }: Calendar, date: string): boolean {
  const exception = exceptions.find((candidate) => candidate.date === date);
  return (
    exception?.runs ??
    (date >= (validFrom ?? date) && date <= (validTo ?? date) && operatingDays.includes(weekdayOf(date)))
  );
}

/**
 * Whether a departure is off. A change to the days of the week or the period says nothing of the departures that
 * have left, so a past one is off only if the calendar names it.
 */
export function isCancelled(calendar: Calendar, date: string, today: string): boolean {
  return (
    !runsOn(calendar, date) &&
    (date >= today || calendar.exceptions.some((exception) => exception.date === date))
  );
}
