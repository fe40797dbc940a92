import { sum } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { checkAllocation } from "./check-allocation";
import { expectedUse, stepsFromOutcomes } from "./demand-steps";
import { eat } from "./eat";
import { fillProfile } from "./fill-profile";
import { maximise } from "./linear-program";
import { maximiseAbove } from "./maximise-above";
import { maximiseExpected } from "./maximise-expected";
import { piecewiseProfile, type SpeedPiece } from "./piecewise-profile";
import { problemFromMatrix, type MatrixProblem, type Problem } from "./problem";
import { BALANCED_DEFAULTS, RULES, type FairRuleId, type RuleId } from "./rules/registry";
import type { RuleInputs } from "./rules/rule";
import type { SpeedProfile } from "./speed-profile";
import { traceSteps, type Step } from "./trace";

/** A problem with whatever its rule needs to know. The lists have an entry for each package. */
export interface StatedProblem extends MatrixProblem {
  fares?: number[];
  weights?: number[];
  /** For `long-first`; higher goes first. Larger packages go first if left out. */
  priorities?: number[];
  /** For the rules that weigh risk: the equally likely demands that may come. `demands` is the most to give. */
  outcomes?: number[][];
  speeds?: SpeedPiece[][] | null;
  balancedShare?: number;
  balancedRule?: FairRuleId;
}

export interface Solution {
  allocation: number[];
  efficient: boolean;
  /** For the rules that optimise: the total reached, and what one more unit of each good is worth. */
  value?: number;
  bidPrices?: number[];
  steps?: Step[];
}

/** Runs a rule on a general problem. `efficient` is checked from the result, not assumed. */
export async function solve(input: StatedProblem, ruleId: RuleId, { trace = false } = {}): Promise<Solution> {
  const rule = RULES[ruleId];
  if ("profile" in rule) return solveByEating(input, ruleId as FairRuleId, { trace });

  const { demands, balancedShare = BALANCED_DEFAULTS.share, balancedRule = BALANCED_DEFAULTS.rule } = input;
  const problem = problemFromMatrix(input);
  const inputs = inputsOf(input);
  const values = rule.values(inputs);
  const steps = rule.weighsRisk ? inputs.demandSteps() : null;
  const guarantees = rule.guaranteesShare
    ? solveByEating(input, balancedRule).allocation.map((amount) => amount * balancedShare)
    : demands.map(() => 0);
  const optimum = await maximiseAbove(problem, guarantees, (rest) =>
    steps
      ? maximiseExpected(rest, guarantees, values, steps, (split, worths) => maximise(split, worths))
      : maximise(rest, values),
  );
  const solution = solutionOf(problem, fillProfile(demands, optimum.allocation), trace);
  const value = sum(
    solution.allocation.map(
      (amount, index) => (steps ? expectedUse(steps[index]!, amount) : amount) * values[index]!,
    ),
  );
  return { ...solution, value, bidPrices: optimum.prices };
}

/** The same for the rules that need no solver, and so no waiting. */
export function solveByEating(input: StatedProblem, rule: FairRuleId, { trace = false } = {}): Solution {
  return solutionOf(problemFromMatrix(input), RULES[rule].profile(input.demands, inputsOf(input)), trace);
}

function solutionOf(problem: Problem, profile: SpeedProfile, trace: boolean): Solution {
  const eating = eat(problem, profile);
  return {
    allocation: eating.allocation,
    efficient: checkAllocation(problem, eating.allocation).efficient,
    ...(trace && { steps: traceSteps(problem, profile, eating) }),
  };
}

function inputsOf({
  packages,
  demands,
  fares,
  weights,
  priorities,
  outcomes,
  speeds,
}: StatedProblem): RuleInputs {
  function missing(key: string, need: string): never {
    throw new InputError(`${key} is missing: ${need} for each package`);
  }
  // Twelve digits make 0.1 + 0.2 the same tier as 0.3.
  const sizes = (): number[] => packages.map((amounts) => Number(sum(amounts).toPrecision(12)));
  return {
    sizes,
    fares: () => fares ?? missing("fares", "this rule needs a fare"),
    weights: () => weights ?? missing("weights", "the weighted rule needs a weight"),
    priorities: () => priorities ?? sizes(),
    demandSteps: () =>
      (
        outcomes ?? missing("outcomes", "this rule weighs risk, so it needs a list of equally likely demands")
      ).map((own, index) => stepsFromOutcomes(own, demands[index]!)),
    ownProfile: (claims) =>
      piecewiseProfile(claims, speeds ?? missing("speeds", "the eating rule needs a list of pieces")),
  };
}
