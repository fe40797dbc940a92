import { groupBy } from "@/lib/collections";
import type { DatedSeats } from "@/lib/files/seats/read-seats";
import { sameSeats, type TrainSpec } from "@/lib/rail/network/train";

/** The trains that a seats file without dates names, with those seats on every segment. */
export function withUsualSeats(trains: readonly TrainSpec[], found: DatedSeats[]): TrainSpec[] {
  return [...groupBy(found, ({ train }) => train)].map(([train, rows]) => {
    const { name, stops, classes } = trains[train]!;
    return {
      name,
      stops,
      classes: classes.map((own, index) => {
        const row = rows.find(({ classIndex }) => classIndex === index);
        return { name: own.name, seats: row ? sameSeats(stops, row.seats) : own.seats };
      }),
    };
  });
}
