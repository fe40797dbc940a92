import type { Planning } from "@/lib/rail/allocate/planning";

/** Fares have four decimals, so revenue is added up in whole units of this part of one. */
export const FARE_UNITS = 10_000;

export interface Takings {
  passengers: number;
  seatSegments: number;
  /** In fare units. */
  revenue: number;
}

/** Adds up what was sold of each ticket. */
export function takingsCounter({
  tickets,
  fares,
}: Pick<Planning, "tickets" | "fares">): (sold: ArrayLike<number>) => Takings {
  const sizes = Int32Array.from(tickets, ({ from, to }) => to - from);
  const units = Float64Array.from(tickets, (_, ticket) =>
    Math.round(Number(fares[ticket] ?? 0) * FARE_UNITS),
  );
  return (sold) => {
    let [passengers, seatSegments, revenue] = [0, 0, 0];
    for (let ticket = 0; ticket < sizes.length; ticket++) {
      const count = sold[ticket]!;
      passengers += count;
      seatSegments += count * sizes[ticket]!;
      revenue += count * units[ticket]!;
    }
    return { passengers, seatSegments, revenue };
  };
}
