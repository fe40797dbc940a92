import type { DemandStep } from "./demand-steps";
import { eat, type Eating } from "./eat";
import type { Optimum } from "./linear-program";
import { maximiseAbove } from "./maximise-above";
import { maximiseExpected, type LinearSolver } from "./maximise-expected";
import type { Problem } from "./problem";
import type { EatingRule, Rule, RuleInputs } from "./rules/rule";
import type { SpeedProfile } from "./speed-profile";

/** A problem with all that any rule may need. Each function is called only by the rules that need it. */
export interface RuleTask {
  problem: Problem;
  inputs: RuleInputs;
  /** The least that each package gets. */
  lowers: readonly number[];
  /** A fair rule's speeds, within those bounds. */
  profileOf: (rule: EatingRule) => SpeedProfile;
  /** Each package's share of what a fair rule gives it. */
  guarantees: () => Promise<number[]> | number[];
  maximiseLinear: LinearSolver;
}

export interface Eaten extends Eating {
  profile: SpeedProfile;
}

export interface Optimised extends Optimum {
  values: readonly number[];
  /** These two are null unless the rule uses them. */
  steps: readonly (readonly DemandStep[])[] | null;
  guarantees: number[] | null;
}

/** Runs a rule by the method that it calls for: the eating algorithm, or a linear or an expected optimum. */
export async function applyRule(rule: Rule, task: RuleTask): Promise<Eaten | Optimised> {
  const { problem, inputs, lowers, maximiseLinear } = task;
  if ("profile" in rule) {
    const profile = task.profileOf(rule);
    return { ...eat(problem, profile), profile };
  }
  const values = rule.values(inputs);
  const steps = rule.weighsRisk ? inputs.demandSteps() : null;
  const guarantees = rule.guaranteesShare ? await task.guarantees() : null;
  const floors = guarantees?.map((guarantee, index) => Math.max(guarantee, lowers[index]!)) ?? lowers;
  const optimum = await maximiseAbove(problem, floors, (rest) =>
    steps ? maximiseExpected(rest, floors, values, steps, maximiseLinear) : maximiseLinear(rest, values),
  );
  return { ...optimum, values, steps, guarantees };
}
