import { groupBy, largest } from "@/lib/collections";
import type { Stop } from "./line";
import { ticketsOf } from "./tickets";

/** When a train leaves a station. It names the station rather than a position, so that it outlasts edits to the route. */
export interface StopTime {
  station: string;
  /** By the station's clock, from the midnight that starts the departure's date. 1,560 is 02:00 on the next day. */
  minutes: number;
  /** When it arrives, in the same way. Absent if that is the same, or not known. */
  arrival?: number;
  /** Its source dates this stop's sales by the day on which the train sets out, so no later file need be asked. */
  isOnTrainDate?: boolean;
}

/** By stop, in the minutes of a `StopTime`. */
export interface Timetable {
  arrivals: number[];
  departures: number[];
}

type Calls = readonly Pick<Stop, "station">[];

export const DAY_MINUTES = 1440;

/** From each stop's minutes where they are known, and the minutes that the train waits there. Undefined if no time is known. */
export function stopTimes(
  stops: Calls,
  minutes: readonly (number | null)[],
  waits: readonly number[] = [],
): StopTime[] | undefined {
  const filled = withGapsFilled(minutes);
  return filled?.map((leaves, position) => {
    const wait = position === 0 ? 0 : Math.min(waits[position] ?? 0, leaves - filled[position - 1]!);
    return {
      station: stops[position]!.station,
      minutes: leaves,
      ...(wait > 0 && { arrival: leaves - wait }),
    };
  });
}

/** The wait between two clock times at one stop, which may lie either side of midnight. */
export function waitBetween(
  arrival: number | null | undefined,
  departure: number | null | undefined,
): number {
  // Some timetables write 00:00 for no arrival.
  if (!arrival || departure === null || departure === undefined) return 0;
  const wait = (((departure - arrival) % DAY_MINUTES) + DAY_MINUTES) % DAY_MINUTES;
  return wait < DAY_MINUTES / 2 ? wait : 0;
}

/** Undefined without times for this route. A file may give only each stop's day, which are no times to compare trains by. */
export function timetableOf(stops: Calls, times: readonly StopTime[] = []): Timetable | undefined {
  const departures = minutesAtStops(stops, times);
  if (!departures?.some((minutes) => minutes % DAY_MINUTES !== 0)) return undefined;
  const byStation = groupBy(times, ({ station }) => station);
  const arrivals = stops.map(
    ({ station }, position) => byStation.get(station)?.shift()?.arrival ?? departures[position]!,
  );
  return { arrivals, departures };
}

/** Each stop's minutes. Undefined if the times are not those of this route, or are for its other direction. */
export function minutesAtStops(stops: Calls, times: readonly StopTime[] = []): number[] | undefined {
  const byStation = groupBy(times, ({ station }) => station);
  const found = stops.map(({ station }) => byStation.get(station)?.shift());
  const order = found.flatMap((time) => (time ? times.indexOf(time) : []));
  if (order.length < 2 || order[0]! > order.at(-1)!) return undefined;
  return withGapsFilled(found.map((time) => time?.minutes ?? null));
}

/** How many days after its departure's date passengers board at each stop. Undefined if all board on that date. */
export function boardingDays(
  stops: readonly Pick<Stop, "station" | "boarding">[],
  times: readonly StopTime[] | undefined,
): number[] | undefined {
  if (!times?.some(({ minutes }) => minutes < 0 || minutes >= DAY_MINUTES)) return undefined;
  const days = minutesAtStops(stops, times)?.map((minutes, position) =>
    stops[position]!.boarding && position < stops.length - 1 ? Math.floor(minutes / DAY_MINUTES) : 0,
  );
  return days?.some(Boolean) ? days : undefined;
}

/** "07:05", or "26:00" for two o'clock on the next day. */
export function clockText(minutes: number): string {
  const known = Math.max(0, minutes);
  return [Math.floor(known / 60), known % 60].map((part) => String(part).padStart(2, "0")).join(":");
}

/** Stops with no time are spaced evenly between their neighbours. Beyond the ends they take the nearest time. */
function withGapsFilled(minutes: readonly (number | null)[]): number[] | undefined {
  if (minutes.every((value) => value === null)) return undefined;
  return minutes.map((value, position) => {
    if (value !== null) return value;
    const before = minutes.findLastIndex((other, index) => index < position && other !== null);
    const after = minutes.findIndex((other, index) => index > position && other !== null);
    if (before < 0 || after < 0) return minutes[Math.max(before, after)]!;
    const share = (position - before) / (after - before);
    return Math.round(minutes[before]! + share * (minutes[after]! - minutes[before]!));
  });
}

/** The same for one of a train's tickets, by its index. For -1, a ticket that it no longer sells, it is the most of any. */
export function daysToBoarding(
  { stops, times }: { stops: readonly Stop[]; times?: readonly StopTime[] },
  ticket: number,
): number {
  const days = boardingDays(stops, times);
  return days ? (ticket < 0 ? largest(days) : days[ticketsOf(stops)[ticket]!.from]!) : 0;
}
