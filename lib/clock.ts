import { fromUtcDate } from "./service-date";
import { offsetsIn } from "./time-zones";

const DAY_MS = 86_400_000;

/** The moment of asking, with the operator's date at that moment. Nothing else decides when a day ends. */
export interface Clock {
  now: Date;
  timeZone: string;
  today: string;
}

export function clockAt(now: Date, timeZone: string): Clock {
  return { now, timeZone, today: dateIn(timeZone, now) };
}

/** What a clock on the wall shows, written as if it were UTC. */
function wallTime(timeZone: string, moment: Date): number {
  return moment.getTime() + offsetsIn(timeZone)(moment);
}

export function dateIn(timeZone: string, moment: Date): string {
  return fromUtcDate(new Date(wallTime(timeZone, moment)));
}

/** The moment at which a zone's clocks show a time, which is written as if it were UTC. A time that they skip or repeat has one moment. */
export function momentOf(timeZone: string, onClock: number): number {
  const offsetAt = offsetsIn(timeZone);
  const later = offsetAt(onClock + DAY_MS);
  return onClock - (offsetAt(onClock - later) === later ? later : offsetAt(onClock - DAY_MS));
}

/** The last millisecond of a date. */
export function endOfDay(timeZone: string, date: string): number {
  return momentOf(timeZone, Date.parse(date) + DAY_MS) - 1;
}

/** How much of its day has passed at a moment, from 0 to 1, in whole minutes. */
export function partOfDayIn(timeZone: string, moment: Date): number {
  return Math.floor((wallTime(timeZone, moment) % DAY_MS) / 60_000) / 1440;
}
