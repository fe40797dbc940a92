import { stepsFromOutcomes } from "@/lib/claims/demand-steps";
import { piecewiseProfile, type SpeedPiece } from "@/lib/claims/piecewise-profile";
import { problemFromMatrix, type MatrixProblem } from "@/lib/claims/problem";
import type { FairRuleId, RuleId } from "@/lib/claims/rules/registry";
import type { RuleInputs } from "@/lib/claims/rules/rule";
import { solveProblem, type Solution } from "@/lib/claims/solve";
import { sum } from "@/lib/collections";
import { InputError } from "@/lib/errors";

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

/** Runs a rule on a problem as a file states it. */
export function solve(stated: StatedProblem, rule: RuleId, { trace = false } = {}): Promise<Solution> {
  const { balancedShare, balancedRule } = stated;
  return solveProblem(problemFromMatrix(stated), rule, statedInputs(stated), {
    trace,
    balancedShare,
    balancedRule,
  });
}

export function statedInputs({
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
    fillWorths: sizes,
    prices: () => fares ?? missing("fares", "this rule needs a fare"),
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
