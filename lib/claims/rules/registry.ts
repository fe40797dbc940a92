import { ceaProfile } from "./cea";
import { celProfile } from "./cel";
import { cpProfile } from "./cp";
import { equalChanceProfile } from "./equal-chance";
import type { EatingRule, OptimisingRule, Rule } from "./rule";
import { talmudProfile } from "./talmud";
import { tieredProfile } from "./tiered";
import { weightedProfile } from "./weighted";

// The ids are those that users type. What a planner reads about each rule is in lib/rail/policy/rule-labels.ts.

const FAIR_RULES = {
  cea: { profile: ceaProfile },
  cel: { profile: celProfile },
  cp: { profile: cpProfile },
  talmud: { profile: talmudProfile },
  weighted: { profile: (demands, inputs) => weightedProfile(demands, inputs.weights()) },
  "long-first": { profile: (demands, inputs) => tieredProfile(demands, inputs.priorities()) },
  "equal-chance": {
    profile: (demands, inputs) => equalChanceProfile(demands, inputs.demandSteps()),
    weighsRisk: true,
  },
  eating: { profile: (demands, inputs) => inputs.ownProfile(demands) },
} satisfies Record<string, EatingRule>;

const OPTIMISING_RULES = {
  revenue: { values: (inputs) => inputs.prices() },
  "max-passengers": { values: (inputs) => inputs.sizes().map(() => 1) },
  "max-load": { values: (inputs) => inputs.fillWorths() },
  "expected-revenue": { values: (inputs) => inputs.prices(), weighsRisk: true },
  "expected-load": { values: (inputs) => inputs.fillWorths(), weighsRisk: true },
  balanced: { values: (inputs) => inputs.prices(), guaranteesShare: true },
} satisfies Record<string, OptimisingRule>;

export type FairRuleId = keyof typeof FAIR_RULES;
export type RuleId = FairRuleId | keyof typeof OPTIMISING_RULES;

/** Their order here is their order on screen and in files. */
export const RULES: Record<FairRuleId, EatingRule> & Record<RuleId, Rule> = {
  ...FAIR_RULES,
  ...OPTIMISING_RULES,
};

export const RULE_IDS = Object.keys(RULES) as RuleId[];
/** The rules that run the eating algorithm, and so have a timeline. */
export const FAIR_RULE_IDS = Object.keys(FAIR_RULES) as FairRuleId[];

export const BALANCED_DEFAULTS = { share: 0.5, rule: "cea" } as const;

export const PAPER_RULES: readonly RuleId[] = ["cea", "cel", "cp"];
