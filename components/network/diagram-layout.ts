import type { StretchLine } from "@/lib/schemas/results/railway";

export const WIDTH = 1240;
export const MARGIN = { left: 132, right: 28, top: 70, bottom: 26 };
const STATION_GAP = 13;
const HOUR_GAP = 54;
const HOUR = 60;

export type TimedLine = StretchLine & Record<"arrivals" | "departures", number[]>;

export interface Layout {
  height: number;
  x: (minutes: number) => number;
  /** By station. */
  ys: number[];
  hours: number[];
  labelledHours: number[];
}

/** Stations lie by running time, but never so close that their names would touch. */
export function layoutOf(positions: readonly number[], lines: readonly TimedLine[]): Layout {
  const fixed = STATION_GAP * (positions.length - 1);
  const stretchy = Math.max(120, 400 - fixed);
  const ys = positions.map((position, place) => MARGIN.top + STATION_GAP * place + stretchy * position);
  const times = lines.flatMap(({ arrivals, departures }) => [departures[0]!, ...arrivals.slice(1)]);
  const first = Math.floor(Math.min(...times) / HOUR);
  const last = Math.max(first + 1, Math.ceil(Math.max(...times) / HOUR));
  const perHour = (WIDTH - MARGIN.left - MARGIN.right) / (last - first);
  const hours = Array.from({ length: last - first + 1 }, (_, place) => (first + place) * HOUR);
  const step = [1, 2, 3, 6, 12, 24].find((count) => count * perHour >= HOUR_GAP) ?? 48;
  return {
    height: MARGIN.top + fixed + stretchy + MARGIN.bottom,
    x: (minutes) => MARGIN.left + (minutes / HOUR - first) * perHour,
    ys,
    hours,
    labelledHours: hours.filter((minutes) => (minutes / HOUR) % step === 0),
  };
}

const NAME_GAP = 14;

/** The trains whose names fit where they enter the stretch. Those that come first in `lines` are served first. */
export function namedLines(lines: readonly TimedLine[], { x }: Layout): Set<TimedLine> {
  const named: TimedLine[] = [];
  for (const line of lines) {
    const touches = (other: TimedLine): boolean =>
      other.stations[0] === line.stations[0] &&
      Math.abs(x(other.departures[0]!) - x(line.departures[0]!)) < NAME_GAP;
    if (!named.some(touches)) named.push(line);
  }
  return new Set(named);
}
