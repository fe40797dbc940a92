import { boardingDays, clockText, minutesAtStops } from "@/lib/rail/network/stop-times";
import type { TrainSpec } from "@/lib/rail/network/train";
import type { Cell } from "./csv";

const yesNo = (flag: boolean): string => (flag ? "yes" : "no");

/** The stops of trains in the plain form, header first, without classes or seats. Times are given if they move any sale to another date. */
export function stopsTable(trains: readonly Pick<TrainSpec, "name" | "stops" | "times">[]): Cell[][] {
  const isOvernight = trains.some(({ stops, times }) => boardingDays(stops, times));
  const rows = trains.flatMap(({ name: train, stops, times }) => {
    const clocks = minutesAtStops(stops, times)?.map(clockText);
    return stops.map(({ name, code, km, boarding, alighting }, position) => [
      train,
      position + 1,
      name,
      code ?? "",
      km ?? "",
      yesNo(boarding),
      yesNo(alighting),
      ...(isOvernight ? [clocks?.[position] ?? ""] : []),
    ]);
  });
  const header = ["train", "sequence", "station", "code", "km", "boarding", "alighting"];
  return [isOvernight ? [...header, "departure"] : header, ...rows];
}
