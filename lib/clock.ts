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

/** How much of its day has passed at a moment, from 0 to 1, in whole minutes. */
export function partOfDayIn(timeZone: string, moment: Date): number {
  return Math.floor((wallTime(timeZone, moment) % DAY_MS) / 60_000) / 1440;
}
