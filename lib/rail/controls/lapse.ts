import { addDays, daysBetween } from "@/lib/service-date";

/** A nightly run that is a few hours late must not find its ceilings gone. */
const LEAST_DAYS = 2;
/** Bookings far from departure change slowly, so ceilings last this share of the days that were left. */
const SHARE_OF_DAYS_LEFT = 1 / 3;

/** From this date on, each ticket has only the ceiling that the planner's own limits give it. */
export interface Lapse {
  date: string;
  /** By ticket. Infinity for none. */
  ceilings: number[];
}

/**
 * The date on which ceilings lapse, if they were worked out from bookings last heard of on `heardOn`. Null if the train
 * leaves first.
 *
 * @example lapseDate("2025-03-10", "2025-03-03") // "2025-03-06"
 */
export function lapseDate(departureDate: string, heardOn: string): string | null {
  const daysLeft = daysBetween(heardOn, departureDate);
  const lasts = Math.max(LEAST_DAYS, Math.ceil(daysLeft * SHARE_OF_DAYS_LEFT));
  return lasts <= daysLeft ? addDays(heardOn, lasts) : null;
}
