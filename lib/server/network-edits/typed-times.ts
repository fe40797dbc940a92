import { isDeepStrictEqual } from "node:util";
import { groupBy } from "@/lib/collections";
import { fieldError } from "@/lib/errors";
import { timesOf, typedClock, type StopClock } from "@/lib/files/stops/stop-clock";
import type { Stop } from "@/lib/rail/network/line";
import { clockText, DAY_MINUTES, timetableOf, type StopTime } from "@/lib/rail/network/stop-times";

type TypedTime = Record<"station" | "arrival" | "departure", string>;

/** A train's times as its form shows them. */
export function timesAsTyped(stops: readonly Stop[], times: readonly StopTime[] | undefined): TypedTime[] {
  const timetable = timetableOf(stops, times);
  if (!timetable) return [];
  return stops.map(({ station }, position) => ({
    station,
    arrival: position === 0 ? "" : clockText(timetable.arrivals[position]!),
    departure: position === stops.length - 1 ? "" : clockText(timetable.departures[position]!),
  }));
}

/** The times to store for a train that now has these stops. `old` is the train as it was. */
export function timesFromTyped(
  stops: readonly Stop[],
  typed: readonly TypedTime[] | undefined,
  old: { stops: readonly Stop[]; times?: StopTime[] } | undefined,
): StopTime[] | undefined {
  // A program that sends back what it has read changes nothing, even with another route.
  if (!typed || (old && isDeepStrictEqual(typed, timesAsTyped(old.stops, old.times)))) return old?.times;
  const byStation = groupBy(typed.keys(), (row) => typed[row]!.station);
  const rows = stops.map(({ station }) => byStation.get(station)?.shift());
  const clocks = rows.map((row, position) => typedClock(row === undefined ? {} : typed[row]!, position));
  const timed = clocks.filter(({ arrival, departure }) => (arrival ?? departure) !== null);
  if (timed.length === 1) throw fieldError("times", "Give the times of at least two stops, or of none");
  // A train that crosses time zones has times that go back, and they come from a file.
  if (!old?.times?.some(({ minutes }, place) => minutes < (old.times![place - 1]?.minutes ?? -Infinity)))
    requireInOrder(clocks, rows);
  const isOnTrainDate = old?.times?.some((time) => time.isOnTrainDate);
  return timesOf(stops, clocks)?.map((time) => ({ ...time, ...(isOnTrainDate && { isOnTrainDate }) }));
}

/** A clock that goes back by half a day or more has passed midnight. Less is more likely a slip. */
function requireInOrder(clocks: readonly StopClock[], rows: readonly (number | undefined)[]): void {
  let last = -Infinity;
  clocks.forEach((clock, position) => {
    for (const field of ["arrival", "departure"] as const) {
      let minutes = clock[field];
      if (minutes === null) continue;
      while (minutes <= last - DAY_MINUTES / 2) minutes += DAY_MINUTES;
      if (minutes < last)
        throw fieldError(
          `times.${rows[position]}.${field}`,
          `This is before ${clockText(last)}. For the next day, write ${clockText(minutes + DAY_MINUTES)}`,
        );
      last = minutes;
    }
  });
}
