import type { Problem } from "@/lib/claims/problem";
import type { Ticket } from "./line";

/** Segments are the goods and tickets are the packages. Tickets that nobody wants take no part. */
export function lineProblem(
  seats: readonly number[],
  tickets: readonly Ticket[],
  demands: readonly number[],
): Problem {
  const riders = seats.map((): number[] => []);
  tickets.forEach(({ from, to }, index) => {
    if (demands[index]! > 0) for (let segment = from; segment < to; segment++) riders[segment]!.push(index);
  });
  const goods = riders.map((packages, segment) => ({
    capacity: seats[segment]!,
    packages,
    amounts: packages.map(() => 1),
  }));
  return { goods, demands };
}
