import { indexesWhere } from "@/lib/collections";
import { roomFor, type Problem } from "./problem";

/** Amounts count as equal within this share of the capacity or demand that they are compared with. */
const TOLERANCE = 1e-10;

export type Violation =
  | { kind: "negative"; package: number; by: number }
  | { kind: "above-demand"; package: number; by: number }
  | { kind: "above-capacity"; good: number; by: number };

export interface AllocationCheck {
  feasible: boolean;
  efficient: boolean;
  /** Packages that could grow at no cost to any other. Empty for an allocation that is not feasible. */
  improvable: number[];
  /** How far each improvable package could grow on its own. */
  headroom: number[];
  violations: Violation[];
}

/**
 * Feasibility and efficiency (Definitions 1 and 2). Amounts are never negative, so an allocation is efficient
 * exactly when every package short of its demand takes some good that is full.
 */
export function checkAllocation(problem: Problem, allocation: readonly number[]): AllocationCheck {
  const violations: Violation[] = [];
  const unmet = problem.demands.map((demand, index) => {
    const amount = allocation[index]!;
    if (amount < -TOLERANCE * demand) violations.push({ kind: "negative", package: index, by: -amount });
    const short = gap(demand, amount);
    if (short < 0) violations.push({ kind: "above-demand", package: index, by: -short });
    return short;
  });
  const spare = problem.loadsOf(allocation).map((load, good) => gap(problem.capacities[good]!, load));
  spare.forEach((left, good) => left < 0 && violations.push({ kind: "above-capacity", good, by: -left }));
  const room = unmet.map((short, index) => roomFor(problem, index, spare, short));
  const feasible = violations.length === 0;
  const improvable = feasible ? indexesWhere(room, (amount) => amount > 0) : [];
  const headroom = improvable.map((index) => room[index]!);
  return { feasible, efficient: feasible && improvable.length === 0, improvable, headroom, violations };
}

function gap(limit: number, amount: number): number {
  return Math.abs(limit - amount) <= TOLERANCE * limit ? 0 : limit - amount;
}
