import { InputError } from "@/lib/errors";
import { checkAllocation } from "./check-allocation";
import { eat } from "./eat";
import { piecewiseProfile, type SpeedPiece } from "./piecewise-profile";
import { problemFromMatrix, type MatrixProblem } from "./problem";
import { RULE_IDS, RULES } from "./rules/registry";
import type { SpeedProfile } from "./speed-profile";
import { traceSteps, type Step } from "./trace";

/** `eating` uses the problem's own speeds. */
export const SOLVE_RULE_IDS = [...RULE_IDS, "eating"] as const;
export type SolveRuleId = (typeof SOLVE_RULE_IDS)[number];

export interface ProblemWithSpeeds extends MatrixProblem {
  speeds?: SpeedPiece[][] | null;
}

export interface Solution {
  allocation: number[];
  efficient: boolean;
  steps?: Step[];
}

/** Runs a rule on a general problem. `efficient` is checked from the result, not assumed. */
export function solve(input: ProblemWithSpeeds, rule: SolveRuleId, { trace = false } = {}): Solution {
  const problem = problemFromMatrix(input);
  const profile = profileFor(input, rule);
  const eating = eat(problem, profile);
  return {
    allocation: eating.allocation,
    efficient: checkAllocation(problem, eating.allocation).efficient,
    ...(trace && { steps: traceSteps(problem, profile, eating) }),
  };
}

function profileFor({ demands, speeds }: ProblemWithSpeeds, rule: SolveRuleId): SpeedProfile {
  if (rule !== "eating") return RULES[rule].profile(demands);
  if (!speeds)
    throw new InputError("speeds is missing: the eating rule needs a list of pieces for each package");
  return piecewiseProfile(demands, speeds);
}
