import type { z } from "zod";
import { groupBy } from "@/lib/collections";
import type { SeatRun } from "@/lib/rail/seating/seat-chart";
import type { seatChartResult } from "@/lib/schemas/results/seats";
import type { Series } from "../charts/chart-parts";

export type Chart = z.output<typeof seatChartResult>;

/** A block, or a run of the pool or of blocked seats, as it is drawn. */
export interface Bar extends SeatRun {
  kind: "ticket" | "pool" | "blocked";
  ride?: number;
  colour: string;
}

/** A ticket's colour tells how much of the route it rides. Dark text can be read on all of them, in either theme. */
const LENGTHS = [
  { upTo: 0.25, name: "Rides up to ¼ of the route", colour: "#f3cf7a" },
  { upTo: 0.5, name: "Rides up to ½ of the route", colour: "#9ad3a6" },
  { upTo: 0.75, name: "Rides up to ¾ of the route", colour: "#7cc3dd" },
  { upTo: 1, name: "Rides most of the route", colour: "#9aa8ec" },
];
const POOL = { name: "Pool", colour: "var(--sunken)" };
const BLOCKED = { name: "Blocked", colour: "var(--soft)" };

/** By coach. */
export function barsOf({ stops, rides, blocks, pool, blocked }: Chart): Map<number, Bar[]> {
  const colourOf = ({ from, to }: SeatRun): string =>
    LENGTHS.find(({ upTo }) => (to - from) / (stops.length - 1) <= upTo)!.colour;
  return groupBy<Bar, number>(
    [
      ...pool.map((run): Bar => ({ ...run, kind: "pool", colour: POOL.colour })),
      ...blocked.map((run): Bar => ({ ...run, kind: "blocked", colour: BLOCKED.colour })),
      ...blocks.map((block): Bar => ({
        ...rides[block.ride],
        ...block,
        kind: "ticket",
        colour: colourOf(block),
      })),
    ],
    ({ coach }) => coach,
  );
}

/** Only what the chart has. */
export function legendOf(bars: Map<number, Bar[]>): Series[] {
  const used = new Set([...bars.values()].flat().map(({ colour }) => colour));
  return [...LENGTHS, POOL, BLOCKED].filter(({ colour }) => used.has(colour));
}
