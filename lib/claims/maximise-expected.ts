import { zeros } from "@/lib/collections";
import type { DemandStep } from "./demand-steps";
import type { Optimum } from "./linear-program";
import type { Problem } from "./problem";

/** `owners` tells which package each of the problem's packages is a step of, if they are steps. */
export type LinearSolver = (
  problem: Problem,
  values: readonly number[],
  owners?: readonly number[],
) => Promise<Optimum>;

/**
 * The allocation of the greatest expected value, beyond the units already `granted`. A unit is worth its value
 * times its chance of being wanted. That falls with each step, so the total is concave, and a linear optimum over
 * the steps takes each package's steps in order of its own accord.
 */
export async function maximiseExpected(
  problem: Problem,
  granted: readonly number[],
  values: readonly number[],
  steps: readonly (readonly DemandStep[])[],
  maximiseLinear: LinearSolver,
): Promise<Optimum> {
  const [owners, demands, worths]: [number[], number[], number[]] = [[], [], []];
  steps.forEach((own, owner) => {
    let start = -granted[owner]!;
    for (const { amount, chance } of own) {
      const open = Math.min(start + amount, problem.demands[owner]!) - Math.max(0, start);
      start += amount;
      if (open <= 0) continue;
      owners.push(owner);
      demands.push(open);
      worths.push(values[owner]! * chance);
    }
  });
  function byOwner(amounts: ArrayLike<number>, counted: Iterable<number> = owners.keys()): number[] {
    const totals = zeros(steps.length);
    for (const step of counted) totals[owners[step]!]! += amounts[step]!;
    return totals;
  }
  const split: Problem = {
    capacities: problem.capacities,
    demands,
    amountOf: (step, good) => problem.amountOf(owners[step]!, good),
    loadsOf: (amounts, counted) => problem.loadsOf(byOwner(amounts, counted)),
  };
  const { allocation, prices } = await maximiseLinear(split, worths, owners);
  return { allocation: byOwner(allocation), prices };
}
