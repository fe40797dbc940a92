import type { RuleId } from "@/lib/claims/rules/registry";
import type { Limits } from "./limits";
import type { RuleParameters } from "./rule-parameters";
import type { Selling } from "./selling";
import type { SoldTickets } from "./sold-tickets";

/** How a class is planned and sold. It holds on any date. */
export interface Policy {
  rule: RuleId;
  parameters: RuleParameters;
  selling: Selling;
  limits: Limits;
}

/** All that one departure is planned under, besides the rule: the rest of a policy, and what holds for it alone. */
export interface Terms extends Omit<Policy, "rule"> {
  sold?: SoldTickets[];
  /** Multiplies every ticket's demand, to try a change in it. */
  demandScale?: number;
}

export const NO_TERMS: Terms = { parameters: {}, selling: {}, limits: {} };

/** With no quotas, any rule will do. */
export const FIRST_COME: Policy = { ...NO_TERMS, rule: "cp", selling: { poolOnly: {} } };

export function policyOf(rule: RuleId, { parameters, selling, limits }: Terms): Policy {
  return { rule, parameters, selling, limits };
}
