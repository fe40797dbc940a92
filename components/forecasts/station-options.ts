import type { Stop } from "@/lib/rail/network/line";

/** Each station once, for a `Select`. */
export function stationOptions(stops: readonly Stop[]): [station: string, name: string][] {
  return [...new Map(stops.map(({ station, name }) => [station, name]))];
}
