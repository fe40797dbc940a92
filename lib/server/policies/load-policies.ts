import type { RuleId } from "@/lib/claims/rules/registry";
import type { Policy } from "@/lib/rail/policy";
import type { PlanSettings } from "@/lib/rail/settings";
import type { Store } from "../database";

/** By class id, for the classes that have a saved policy. */
export async function loadPolicies(store: Store, classIds: readonly number[]): Promise<Map<number, Policy>> {
  const rows = await store.db.policy.findMany({ where: { classId: { in: [...classIds] } } });
  return new Map(
    rows.map(({ classId, rule, settings }) => [
      classId,
      { rule: rule as RuleId, settings: settings as PlanSettings },
    ]),
  );
}
