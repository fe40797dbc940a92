import { dateIn, momentOf } from "@/lib/clock";
import type { ScheduleDefinition } from "@/lib/schemas/runs";
import { datesFrom, weekdayOf } from "@/lib/service-date";

// `Intl` both checks a zone's name and applies it. Postgres has other names, and reads some of the same ones otherwise.

const HOUR_MS = 3_600_000;

/** The first time after another at which a schedule is due. A time that the clock skips or repeats is due once. */
export function nextTime(
  { weekdays, time, timeZone, hourly }: Pick<ScheduleDefinition, "weekdays" | "time" | "timeZone" | "hourly">,
  after = new Date(),
): Date {
  const timesADay = hourly ? 24 - Number(time.slice(0, 2)) : 1;
  const moments = datesFrom(dateIn(timeZone, after), 8)
    .filter((date) => weekdays.includes(weekdayOf(date)))
    .flatMap((date) =>
      Array.from({ length: timesADay }, (_, hour) =>
        momentOf(timeZone, Date.parse(`${date}T${time}Z`) + hour * HOUR_MS),
      ),
    );
  return new Date(Math.min(...moments.filter((moment) => moment > after.getTime())));
}
