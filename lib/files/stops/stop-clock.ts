import type { Stop } from "@/lib/rail/network/line";
import { DAY_MINUTES, stopTimes, waitBetween, type StopTime } from "@/lib/rail/network/stop-times";
import { quoted } from "@/lib/text";
import type { TableRecord } from "../records/table-record";
import { JourneyClock, parseClock } from "../values/clock";

/** A stop's times in minutes and its day of the journey, as they are written. */
export interface StopClock {
  arrival: number | null;
  departure: number | null;
  day: number | null;
}

/** Timetables put a dash or a word, such as "Source", where a stop has no time. */
export function stopClockOf(record: TableRecord): StopClock {
  const isGiven = (field: keyof StopClock): boolean => /\d/.test(record.raw(field));
  function time(field: "arrival" | "departure"): number | null {
    if (!isGiven(field)) return null;
    const minutes = parseClock(record.raw(field));
    if (minutes === undefined)
      record.fault(
        field,
        `${quoted(record.raw(field))} is not a time such as 22:05. Mend it, or leave the times out (--column ${field}=none)`,
      );
    return minutes ?? null;
  }
  return {
    arrival: time("arrival"),
    departure: time("departure"),
    day: isGiven("day") ? record.optionalNumber("day", { max: 30, whole: true }) : null,
  };
}

/** From a form or a program, where an arrival at 00:00 is midnight. In a file it can stand for none. */
export function typedClock(
  { arrival = "", departure = "" }: { arrival?: string; departure?: string },
  position: number,
): StopClock {
  const arrives = position > 0 ? (parseClock(arrival) ?? null) : null;
  return {
    arrival: arrives === 0 ? DAY_MINUTES : arrives,
    departure: parseClock(departure) ?? (position === 0 ? parseClock(arrival) : null) ?? null,
    day: null,
  };
}

export function timesOf(
  stops: readonly Pick<Stop, "station">[],
  clocks: readonly StopClock[],
): StopTime[] | undefined {
  // A train does not leave its last stop, whatever a file puts there.
  const last = clocks.at(-1);
  const own = last?.arrival ? clocks.with(-1, { ...last, departure: null }) : clocks;
  return stopTimes(
    stops,
    minutesOf(own),
    own.map(({ arrival, departure }) => waitBetween(arrival, departure)),
  );
}

/** When a train leaves each stop, from the midnight before its first. A clock that goes back has passed midnight. */
function minutesOf(clocks: readonly StopClock[]): (number | null)[] {
  // Days count from 0 or from 1, and a column of "+1" leaves the first day blank.
  const firstDay = clocks[0]?.day ?? 0;
  const hasTimes = clocks.some(({ arrival, departure }) => (arrival ?? departure) !== null);
  const hasDays = clocks.some(({ day }) => day !== null);
  const clock = new JourneyClock();
  let days = 0;
  return clocks.map(({ arrival, departure, day }, position) => {
    if (day !== null) days = Math.max(0, day - firstDay);
    if (!hasTimes) return hasDays ? days * DAY_MINUTES : null;
    const time = departure ?? arrival;
    if (time === null) return day === null ? null : Math.max(clock.last, days * DAY_MINUTES);
    // An arrival shows a midnight that departures a day apart would hide. Some timetables write 00:00 for none.
    if (arrival && position > 0 && day === null) clock.next(arrival);
    return clock.next(time < DAY_MINUTES ? time + days * DAY_MINUTES : time);
  });
}
