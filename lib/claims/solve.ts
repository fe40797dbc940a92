import { sum, zeros } from "@/lib/collections";
import { applyRule, type Eaten } from "./apply-rule";
import { checkAllocation } from "./check-allocation";
import { expectedUse } from "./demand-steps";
import { eat } from "./eat";
import { fillProfile } from "./fill-profile";
import { maximise } from "./linear-program";
import type { Problem } from "./problem";
import { BALANCED_DEFAULTS, RULES, type FairRuleId, type RuleId } from "./rules/registry";
import type { EatingRule, RuleInputs } from "./rules/rule";
import type { SpeedProfile } from "./speed-profile";
import { traceSteps, type Step } from "./trace";

export interface Solution {
  allocation: number[];
  efficient: boolean;
  /** For the rules that optimise: the total reached, and what one more unit of each good is worth. */
  value?: number;
  bidPrices?: number[];
  steps?: Step[];
}

interface SolveOptions {
  trace?: boolean;
  balancedShare?: number;
  balancedRule?: FairRuleId;
}

/** Runs a rule on a general problem. `efficient` is checked from the result, not assumed. */
export async function solveProblem(
  problem: Problem,
  ruleId: RuleId,
  inputs: RuleInputs,
  options: SolveOptions = {},
): Promise<Solution> {
  const { trace, balancedShare = BALANCED_DEFAULTS.share, balancedRule = BALANCED_DEFAULTS.rule } = options;
  const profileOf = (rule: EatingRule): SpeedProfile => rule.profile(problem.demands, inputs);
  const result = await applyRule(RULES[ruleId], {
    problem,
    inputs,
    lowers: zeros(problem.demands.length),
    profileOf,
    guarantees: () =>
      eatProblem(problem, balancedRule, inputs).allocation.map((amount) => amount * balancedShare),
    maximiseLinear: (part, values) => maximise(part, values),
  });
  if ("profile" in result) return solutionOf(problem, result, trace);
  // Eating up to the optimum gives it steps, and hands what it leaves to packages that are worth nothing.
  const profile = fillProfile(problem.demands, result.allocation);
  const solution = solutionOf(problem, { ...eat(problem, profile), profile }, trace);
  const { steps, values, prices } = result;
  const value = sum(
    solution.allocation.map(
      (amount, index) => (steps ? expectedUse(steps[index]!, amount) : amount) * values[index]!,
    ),
  );
  return { ...solution, value, bidPrices: prices };
}

/** The same for a fair rule, which needs no solver and so no waiting. */
export function eatProblem(problem: Problem, rule: FairRuleId, inputs: RuleInputs, trace = false): Solution {
  const profile = RULES[rule].profile(problem.demands, inputs);
  return solutionOf(problem, { ...eat(problem, profile), profile }, trace);
}

function solutionOf(problem: Problem, eaten: Eaten, trace = false): Solution {
  return {
    allocation: eaten.allocation,
    efficient: checkAllocation(problem, eaten.allocation).efficient,
    ...(trace && { steps: traceSteps(problem, eaten.profile, eaten) }),
  };
}
