import type { DemandStep } from "../demand-steps";
import type { SpeedProfile } from "../speed-profile";

/**
 * What a rule may ask about the packages, besides their demands. Each answer is worked out when asked for, and
 * throws an InputError that says what to supply if it is not to be had.
 */
export interface RuleInputs {
  /** How much of all goods together one unit takes. */
  sizes(): readonly number[];
  prices(): readonly number[];
  /** What a unit counts for in filling the goods: its size, and anything that it is worth for itself. */
  fillWorths(): readonly number[];
  weights(): readonly number[];
  /** Higher goes first. */
  priorities(): readonly number[];
  /** How likely each part of each demand is to be wanted. */
  demandSteps(): readonly (readonly DemandStep[])[];
  /** The user's own speeds. */
  ownProfile(demands: readonly number[]): SpeedProfile;
}

interface AnyRule {
  /** Whether it reads `demandSteps`. If it optimises, a unit counts for its value times its chance. */
  weighsRisk?: boolean;
}

export interface EatingRule extends AnyRule {
  profile(demands: readonly number[], inputs: RuleInputs): SpeedProfile;
}

export interface OptimisingRule extends AnyRule {
  /** What one unit of each package adds to the total that is made as large as possible. */
  values(inputs: RuleInputs): readonly number[];

  /** Whether each package first gets a share of what a fair rule gives it. */
  guaranteesShare?: boolean;
}

export type Rule = EatingRule | OptimisingRule;
