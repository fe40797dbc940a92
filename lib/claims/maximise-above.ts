import type { Optimum } from "./linear-program";
import type { Problem } from "./problem";

/** The optimum in which each package gets at least its lower bound: those are granted, and the rest optimised. */
export async function maximiseAbove(
  problem: Problem,
  lowers: readonly number[],
  maximiseRest: (rest: Problem) => Promise<Optimum>,
): Promise<Optimum> {
  const granted = problem.loadsOf(lowers);
  const { allocation, prices } = await maximiseRest({
    ...problem,
    capacities: problem.capacities.map((capacity, good) => Math.max(0, capacity - granted[good]!)),
    demands: problem.demands.map((demand, index) => demand - lowers[index]!),
  });
  return {
    allocation: allocation.map((amount, index) => Math.min(problem.demands[index]!, lowers[index]! + amount)),
    prices,
  };
}
