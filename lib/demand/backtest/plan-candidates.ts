import { InputError } from "@/lib/errors";
import { divide, withPool, type Division } from "@/lib/rail/allocate";
import { entryOf } from "@/lib/collections";
import type { Allocation, Planning } from "@/lib/rail/comparison";
import type { Departure } from "@/lib/rail/line";
import { planningOf, withSalesSettings } from "@/lib/rail/planning";
import type { Policy } from "@/lib/rail/policy";

export interface PolicyPlan {
  planning: Planning;
  allocation: Allocation;
}

/**
 * Plans one departure under many policies, each as `planDeparture` would. Policies that differ only in how they
 * sell share one run of their rule. A policy that cannot run gives its error.
 */
export function policyPlanner(departure: Departure): (policy: Policy) => Promise<PolicyPlan | InputError> {
  const plannings = new Map<string, Planning>();
  const divisions = new Map<string, Promise<Division>>();
  return async ({ rule, settings: { poolOnly, releaseDays, rigid, ...ofRule } }) => {
    try {
      const key = JSON.stringify(ofRule);
      const shared = entryOf(plannings, key, () => planningOf(departure, ofRule));
      const division = await entryOf(divisions, rule + key, () => divide(shared, rule));
      const planning = withSalesSettings(shared, { poolOnly, releaseDays, rigid });
      return { planning, allocation: withPool(planning, division) };
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  };
}
