import { boardingDays, clockText, minutesAtStops, timetableOf } from "@/lib/rail/network/stop-times";
import type { TrainSpec } from "@/lib/rail/network/train";
import type { Cell } from "./csv";

const yesNo = (flag: boolean): string => (flag ? "yes" : "no");

/**
 * The stops of trains in the plain form, header first, without classes or seats. Unless all times are asked for, only departures are
 * given, and only if they move any sale to another date.
 */
export function stopsTable(
  trains: readonly Pick<TrainSpec, "name" | "stops" | "times">[],
  { withTimes = false } = {},
): Cell[][] {
  const hasDepartures = withTimes || trains.some(({ stops, times }) => boardingDays(stops, times));
  const clockColumns = (arrival: string, departure: string): string[] => [
    ...(withTimes ? [arrival] : []),
    ...(hasDepartures ? [departure] : []),
  ];
  const rows = trains.flatMap(({ name: train, stops, times }) => {
    const arrivals = timetableOf(stops, times)?.arrivals.map(clockText);
    const departures = minutesAtStops(stops, times)?.map(clockText);
    return stops.map(({ name, code, km, boarding, alighting }, position) => [
      train,
      position + 1,
      name,
      code ?? "",
      km ?? "",
      yesNo(boarding),
      yesNo(alighting),
      ...clockColumns(arrivals?.[position] ?? "", departures?.[position] ?? ""),
    ]);
  });
  const header = ["train", "sequence", "station", "code", "km", "boarding", "alighting"];
  return [[...header, ...clockColumns("arrival", "departure")], ...rows];
}
