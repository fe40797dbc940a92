import type { Policy } from "@/lib/rail/policy/policy";
import { ruleSchema } from "@/lib/schemas/compare";
import { policyFrom } from "@/lib/schemas/plan-settings";
import { settingsSchema } from "@/lib/schemas/settings";
import type { Store } from "../db/database";

/** By class id, for the classes that have a saved policy. */
export async function loadPolicies(store: Store, classIds: readonly number[]): Promise<Map<number, Policy>> {
  const rows = await store.db.policy.findMany({ where: { classId: { in: [...classIds] } } });
  return new Map(
    rows.map(({ classId, rule, settings }) => [
      classId,
      policyFrom({ rule: ruleSchema.parse(rule), settings: settingsSchema.parse(settings) }),
    ]),
  );
}
