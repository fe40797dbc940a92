import { ceaProfile } from "./cea";
import { celProfile } from "./cel";
import { cpProfile } from "./cp";
import { equalChanceProfile } from "./equal-chance";
import type { EatingRule, OptimisingRule, Rule } from "./rule";
import { talmudProfile } from "./talmud";
import { tieredProfile } from "./tiered";
import { weightedProfile } from "./weighted";

const FAIR_RULES = {
  cea: {
    name: "Equal seats",
    term: "constrained equal awards",
    favours: "Every ticket gets the same number of seats, up to its demand. Favours small markets.",
    profile: ceaProfile,
  },
  cel: {
    name: "Equal shortfall",
    term: "constrained equal losses",
    favours: "Every ticket misses the same number of seats. Favours large markets; small ones can get none.",
    profile: celProfile,
  },
  cp: {
    name: "Equal share",
    term: "constrained proportional",
    favours: "Every ticket gets the same percentage of its demand. Favours no size of market.",
    profile: cpProfile,
  },
  talmud: {
    name: "Half and half",
    term: "Talmud rule",
    favours:
      "Equal seats up to half of each demand, then equal shortfall. Favours small markets when seats are very short, and large ones when they are nearly enough.",
    profile: talmudProfile,
  },
  weighted: {
    name: "Weighted seats",
    term: "weighted max-min fairness",
    favours:
      "Tickets get seats in proportion to their distance, fare or a weight that you set. Favours tickets with high weights.",
    profile: (demands, inputs) => weightedProfile(demands, inputs.weights()),
  },
  "long-first": {
    name: "Long trips first",
    term: "priority rule",
    favours:
      "The longest trips, or your own first tier, are served in full before the next. Favours through passengers; short trips can get none.",
    profile: (demands, inputs) => tieredProfile(demands, inputs.priorities()),
  },
  "equal-chance": {
    name: "Equal chance",
    term: "equal risk of selling out",
    favours:
      "Tickets on a full segment run the same risk of selling out. Favours steady demand when seats are short, and uncertain demand when some are spare.",
    profile: (demands, inputs) => equalChanceProfile(demands, inputs.demandSteps()),
    weighsRisk: true,
  },
  eating: {
    name: "Your own rule",
    term: "eating rule",
    favours: "Groups of tickets take seats at speeds that you set. Favours the groups that are fast early.",
    profile: (demands, inputs) => inputs.ownProfile(demands),
  },
} satisfies Record<string, EatingRule>;

const OPTIMISING_RULES = {
  revenue: {
    name: "Most revenue",
    term: "revenue optimum",
    favours:
      "Earns as much as the seats allow. Favours tickets that pay most for the full segments they use; others can get none.",
    values: (inputs) => inputs.fares(),
    valueName: "fare",
  },
  "max-passengers": {
    name: "Most passengers",
    term: "utilitarian optimum",
    favours: "Carries as many people as the seats allow. Favours short trips; long ones can get none.",
    values: (inputs) => inputs.sizes().map(() => 1),
    valueName: "passenger count",
  },
  "max-load": {
    name: "Fullest train",
    term: "maximum load factor",
    favours: "Leaves as few seats empty as possible. Favours trips that also fill the quiet segments.",
    values: (inputs) => inputs.sizes(),
    valueName: "length in segments",
  },
  "expected-revenue": {
    name: "Expected revenue",
    term: "most expected revenue",
    favours:
      "Earns most on average, counting each seat by its chance of being sold. Favours high fares with steady demand.",
    values: (inputs) => inputs.fares(),
    valueName: "fare",
    weighsRisk: true,
  },
  "expected-load": {
    name: "Expected load",
    term: "most expected load",
    favours:
      "Fills most seats on average, counting each by its chance of being sold. Favours long trips with steady demand.",
    values: (inputs) => inputs.sizes(),
    valueName: "length in segments",
    weighsRisk: true,
  },
  balanced: {
    name: "Balanced",
    term: "revenue optimum with guarantees",
    favours:
      "Every ticket keeps a share of what a fair rule gives it, and the rest goes to revenue. Favours high fares, but shuts nobody out whom the fair rule serves.",
    values: (inputs) => inputs.fares(),
    valueName: "fare",
    guaranteesShare: true,
  },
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
