import { isDeepStrictEqual } from "node:util";
import { areSameNumbers, entryOf, sum, unique } from "@/lib/collections";
import { isReleased } from "@/lib/rail/allocate/planning";
import { carryControls } from "@/lib/rail/controls/carry-controls";
import { areSameControls } from "@/lib/rail/controls/controls";
import { sellAlike } from "@/lib/rail/network/line";
import { hasLimits, tidyLimits } from "@/lib/rail/policy/date-limits";
import { seatsMoved } from "@/lib/rail/score/quota-difference";
import { settingsOf, termsOf, type PlanSettings } from "@/lib/schemas/plan-settings";
import type { Store } from "../db/database";
import { plansInForce } from "../stored-plans/find-plans";
import { loadPlans, type StoredPlan } from "../stored-plans/stored-plan";
import type { NewPlan } from "./new-plan";

/** A new plan beside the one in force for its date. */
export interface Beside {
  inForce: StoredPlan | undefined;
  seatsMoved: number | null;
  /** It is ordered as its own date's plan was, and its controls are the same or as good as, so storing it would tell nobody anything. */
  isUnchanged: boolean;
}

type Order = Pick<NewPlan, "trainClass" | "inputs" | "provenance" | "rule" | "settings" | "dateLimits">;

/** Tells whether a stored plan has an order's date, policy, limits, stops, coaches, buckets and fares, and is on the same side of its release. */
export function orderComparer(): (plan: StoredPlan, order: Order) => boolean {
  // A class's dates share these objects, so each pair of them is compared once.
  const verdicts = new Map<object, Map<object, boolean>>();
  const given = new Map<PlanSettings, PlanSettings>();
  const areEqual = (a: object, b: object): boolean =>
    entryOf(
      entryOf(verdicts, a, () => new Map<object, boolean>()),
      b,
      () => isDeepStrictEqual(a, JSON.parse(JSON.stringify(b))),
    );

  return (plan, { trainClass, inputs, provenance, rule, settings, dateLimits }) => {
    const { inputs: old, terms } = plan;
    return (
      sellAlike(old.stops, inputs.stops) &&
      (old.tickets && inputs.tickets
        ? areEqual(old.tickets, inputs.tickets)
        : old.tickets === inputs.tickets) &&
      plan.date === (provenance.date ?? null) &&
      plan.rule === rule &&
      isDeepStrictEqual(plan.coaches, trainClass.coaches) &&
      isReleased({ ...old, terms }) === isReleased({ ...inputs, terms }) &&
      areSameNumbers(
        old.stops.map(({ km }) => km ?? -1),
        inputs.stops.map(({ km }) => km ?? -1),
      ) &&
      (!hasLimits(dateLimits) || isDeepStrictEqual(tidyLimits(plan.dateLimits), dateLimits)) &&
      areEqual(old.fares, inputs.fares) &&
      areEqual(
        entryOf(given, plan.settings, () => settingsOf(terms)),
        entryOf(given, settings, () => settingsOf(termsOf(settings))),
      )
    );
  };
}

/** For a departure on sale, a plan that moves no more than `ignoreUpTo` seats counts as unchanged. Published plans never change, so those in `loaded` are not loaded again. */
export async function besideForce(
  store: Store,
  plans: readonly NewPlan[],
  ignoreUpTo = 0,
  loaded: readonly StoredPlan[] = [],
): Promise<Beside[]> {
  const ids = await plansInForce(
    store,
    plans.map(({ trainClass, provenance }) => ({ classId: trainClass.id, date: provenance.date ?? null })),
  );
  const byId = new Map(loaded.map((plan) => [plan.id, plan]));
  const lacking = unique(ids.filter((id) => id !== null)).filter((id) => !byId.has(id));
  for (const plan of await loadPlans(store, lacking, { withDemand: false })) byId.set(plan.id, plan);
  const isSameOrder = orderComparer();

  return plans.map((plan, place) => {
    const inForce = byId.get(ids[place]!);
    if (!inForce) return { inForce, seatsMoved: null, isUnchanged: false };
    const { inputs, controls } = plan;
    const before = carryControls(inForce.controls, inForce.inputs, inputs);
    const moved = seatsMoved(before, controls) + sum(inForce.controls.quotas) - sum(before.quotas);
    const isSmall =
      inputs.sold !== undefined &&
      moved <= ignoreUpTo &&
      areSameNumbers(before.seatsOnSale, controls.seatsOnSale);
    return {
      inForce,
      seatsMoved: moved,
      isUnchanged: isSameOrder(inForce, plan) && (isSmall || areSameControls(before, controls)),
    };
  });
}
