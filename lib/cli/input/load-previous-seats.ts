import { groupBy } from "@/lib/collections";
import { InputError, placed } from "@/lib/errors";
import { readSeatChart } from "@/lib/files/coaches/read-seat-chart";
import { nameKey } from "@/lib/rail/network/name-key";
import { pairKey } from "@/lib/rail/network/tickets";
import type { HeldSeats } from "@/lib/rail/seating/assign-seats";
import { heldByName } from "@/lib/rail/seating/held-seats";
import type { Ride } from "@/lib/rail/seating/seat-chart";
import type { DepartureToPlan } from "./load-departures";
import { sourceAt } from "./source-at";

/** A departure's seats in a seat chart: those of its own date, or else of the only date that its class has there. */
export async function loadPreviousSeats(
  path: string,
): Promise<(departure: DepartureToPlan, rides: Ride[]) => HeldSeats[]> {
  const source = await sourceAt(path);
  const rows = await readSeatChart(source).catch((error: unknown) => {
    throw placed(source.name, error);
  });
  const keyOf = (train: string, className: string): string => pairKey(nameKey(train), nameKey(className));
  const byClass = groupBy(rows, (row) => keyOf(row.train, row.class));
  return ({ train, className, date, stops }, rides) => {
    const byDate = groupBy(byClass.get(keyOf(train, className)) ?? [], (row) => row.date);
    if (byDate.size > 1 && !byDate.has(date))
      throw new InputError(`${source.name} has charts of several dates. Choose one of them with --date`);
    const own = byDate.get(date) ?? [...byDate.values()][0] ?? [];
    return heldByName(
      own.map((row) => ({ ...row, first: row.seat, count: 1 })),
      stops,
      rides,
    );
  };
}
