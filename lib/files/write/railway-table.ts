import type { Counts } from "@/lib/rail/railway/tally";
import type { Cell } from "./csv";

export interface NamedRailwayRow extends Counts {
  origin: string;
  destination?: string | null;
  trains: number;
}

/** Station pairs or boarding stations over all trains, header first. */
export function railwayTable(by: "pair" | "station", rows: readonly NamedRailwayRow[]): Cell[][] {
  const names = by === "pair" ? ["origin", "destination"] : ["station"];
  return [
    [...names, "trains", "demand", "carried", "refused", "could_move", "left_behind"],
    ...rows.map(({ origin, destination, trains, demand, carried, refused, couldMove, leftBehind }) => [
      ...(by === "pair" ? [origin, destination!] : [origin]),
      ...[trains, demand, carried, refused, couldMove, leftBehind],
    ]),
  ];
}
