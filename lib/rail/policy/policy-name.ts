import { PAPER_RULES, type RuleId } from "@/lib/claims/rules/registry";
import { AIM_NAMES, aimOf } from "./aims";
import type { Policy } from "./policy";
import { RULE_LABELS } from "./rule-labels";
import { FIRST_COME_NAME, isFirstCome } from "./selling";

export function policyName(policy: Policy): string {
  return isFirstCome(policy.selling) ? FIRST_COME_NAME : ruleName(policy);
}

/** What a policy's rule is called, however it is sold. */
export function ruleName({ rule, parameters, selling }: Policy): string {
  const aim = aimOf({ rule, parameters, selling });
  if (aim) return AIM_NAMES[aim];
  return (rule === "eating" && parameters.ownRule?.name) || RULE_LABELS[rule].name;
}

/** The paper's rules are also known by their initials. */
export function withInitials(rule: RuleId, name: string): string {
  return PAPER_RULES.includes(rule) ? `${name} (${rule.toUpperCase()})` : name;
}
