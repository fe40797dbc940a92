import { curveProfile } from "@/lib/claims/curve-profile";
import { eat } from "@/lib/claims/eat";
import { problemFromMatrix } from "@/lib/claims/problem";
import type { RuleId } from "@/lib/claims/rules/registry";
import type { Solution } from "@/lib/claims/solve";
import { verify as verifyProblem, type Verdict } from "@/lib/claims/verify";
import { parseProblem } from "@/lib/files/problems/problem-file";
import { solve as solveProblem, type StatedProblem } from "@/lib/files/problems/stated-problem";
import { ruleSchema } from "@/lib/schemas/compare";
import { parseInput } from "@/lib/schemas/parse-input";

export type { Solution, Verdict };

/** Goods with capacities, and packages that take them: `packages[p][g]` is how much of good g one unit of p takes. */
export type Problem = StatedProblem;

/**
 * Divides the goods by a rule. With `trace`, the result also has the steps of the eating algorithm.
 * @example (await solve({ capacities: [100], packages: [[1], [1]], demands: [60, 90] }, "cp")).allocation // [40, 60]
 */
export async function solve(
  problem: Problem,
  rule: RuleId,
  options: { trace?: boolean } = {},
): Promise<Solution> {
  return solveProblem(parseProblem(problem), parseInput(ruleSchema, rule), options);
}

/** Runs the eating algorithm on your own curves. Each tells how much its package has eaten by a time from 0 to 1, never falls, and ends at its demand. */
export function solveWithCurves(problem: Problem, curves: readonly ((time: number) => number)[]): number[] {
  const checked = parseProblem(problem);
  return eat(problemFromMatrix(checked), curveProfile(checked.demands, curves)).allocation;
}

/** Tells whether an allocation is feasible and efficient, what could still grow, and speeds that reproduce it. */
export function verify(problem: Problem, allocation: readonly number[]): Verdict {
  return verifyProblem(parseProblem({ ...problem, allocation }));
}
