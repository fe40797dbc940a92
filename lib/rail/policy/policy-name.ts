import { AIM_NAMES, aimOf } from "./aims";
import type { Policy } from "./policy";
import { RULE_LABELS } from "./rule-labels";
import { FIRST_COME_NAME, isFirstCome } from "./selling";

export function policyName({ rule, parameters, selling }: Policy): string {
  if (isFirstCome(selling)) return FIRST_COME_NAME;
  const aim = aimOf({ rule, parameters, selling });
  if (aim) return AIM_NAMES[aim];
  return (rule === "eating" && parameters.ownRule?.name) || RULE_LABELS[rule].name;
}
