import { entryOf } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { divide, withPool } from "@/lib/rail/allocate/allocate";
import type { Allocation, Division } from "@/lib/rail/allocate/allocation";
import { planningOf, withSelling, type Planning } from "@/lib/rail/allocate/planning";
import type { DepartureInputs } from "@/lib/rail/network/departure-inputs";
import type { Policy } from "@/lib/rail/policy/policy";

export interface PolicyPlan {
  planning: Planning;
  allocation: Allocation;
}

/**
 * Plans one departure under many policies, each as `planDeparture` would. Policies that differ only in how they
 * sell share one run of their rule. A policy that cannot run gives its error.
 */
export function policyPlanner(
  departure: DepartureInputs,
): (policy: Policy) => Promise<PolicyPlan | InputError> {
  const plannings = new Map<string, Planning>();
  const divisions = new Map<string, Promise<Division>>();
  return async ({
    rule,
    parameters,
    limits,
    selling: { poolOnly, releaseDays, rigid, ceilings, ...selling },
  }) => {
    try {
      const ofRule = { parameters, limits, selling };
      const key = JSON.stringify(ofRule);
      const shared = entryOf(plannings, key, () => planningOf(departure, ofRule));
      const division = await entryOf(divisions, rule + key, () => divide(shared, rule));
      const planning = withSelling(shared, { poolOnly, releaseDays, rigid, ceilings });
      return { planning, allocation: withPool(planning, division) };
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  };
}
