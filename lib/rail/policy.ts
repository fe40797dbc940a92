import type { RuleId } from "@/lib/claims/rules/registry";
import type { PlanSettings } from "./settings";

/** A way of selling a train's seats. `planDeparture` gives its quotas and its pool. */
export interface Policy {
  rule: RuleId;
  settings: PlanSettings;
}
