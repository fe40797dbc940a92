import { planningOf, type Planning } from "@/lib/rail/allocate/planning";
import { fitControls, type Fitted } from "@/lib/rail/controls/fit-controls";
import { serveClaims } from "@/lib/rail/controls/serve-claims";
import type { DepartureInputs } from "@/lib/rail/network/departure-inputs";
import type { Terms } from "@/lib/rail/policy/policy";
import { headlineOf, type Headline } from "@/lib/rail/score/scorecard";
import type { StoredPlan } from "./stored-plan";

type Held = Pick<StoredPlan, "inputs" | "controls" | "terms">;

/**
 * A plan in force as it would be cut for the stops, seats and limits of a rival, so that it is not credited with seats that the rival
 * lacks. It keeps its own allowance unless the rival has one. Undefined if it needs no cut.
 */
export function cutForRival(
  plan: Held,
  inputs: DepartureInputs,
  terms: Terms,
): (Fitted & { planning: Planning }) | undefined {
  const overbooking = terms.limits.overbooking ?? plan.terms.limits.overbooking;
  const planning = planningOf(
    inputs,
    { ...terms, limits: { ...terms.limits, overbooking } },
    { lenient: true },
  );
  const { controls, cuts } = fitControls(
    {
      ...plan,
      isRigid: Boolean(plan.terms.selling.rigid),
      hasLapsed: false,
      isOutrun: false,
      isReleased: false,
    },
    planning,
  );
  return cuts.some((reason) => reason !== "sales") ? { planning, controls, cuts } : undefined;
}

/** What that cut would sell of the rival's demand, on paper. */
export function headlineIfCut(plan: Held, inputs: DepartureInputs, terms: Terms): Headline | undefined {
  const cut = cutForRival(plan, inputs, terms);
  return cut && headlineOf(cut.planning, serveClaims(cut.planning, cut.controls));
}
