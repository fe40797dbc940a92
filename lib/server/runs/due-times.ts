import { dateIn } from "@/lib/clock";
import type { ScheduleDefinition } from "@/lib/schemas/runs";
import { datesFrom, weekdayOf } from "@/lib/service-date";
import { offsetsIn } from "@/lib/time-zones";

// `Intl` both checks a zone's name and applies it. Postgres has other names, and reads some of the same ones otherwise.

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

/** The first time after another at which a schedule is due. A time that the clock skips or repeats is due once. */
export function nextTime(
  { weekdays, time, timeZone, hourly }: Pick<ScheduleDefinition, "weekdays" | "time" | "timeZone" | "hourly">,
  after = new Date(),
): Date {
  const offsetAt = offsetsIn(timeZone);
  const timesADay = hourly ? 24 - Number(time.slice(0, 2)) : 1;
  const moments = datesFrom(dateIn(timeZone, after), 8)
    .filter((date) => weekdays.includes(weekdayOf(date)))
    .flatMap((date) =>
      Array.from({ length: timesADay }, (_, hour) => {
        const onClock = Date.parse(`${date}T${time}Z`) + hour * HOUR_MS;
        const later = offsetAt(onClock + DAY_MS);
        return onClock - (offsetAt(onClock - later) === later ? later : offsetAt(onClock - DAY_MS));
      }),
    );
  return new Date(Math.min(...moments.filter((moment) => moment > after.getTime())));
}
