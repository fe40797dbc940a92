import { isDeepStrictEqual } from "node:util";
import { areSameNumbers, entryOf, sum, unique } from "@/lib/collections";
import { areSameControls, carryControls } from "@/lib/rail/controls/controls";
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
  /** It has the policy, stops, fares and controls of its own date's plan, so storing it would tell nobody anything. */
  isUnchanged: boolean;
}

export async function besideForce(store: Store, plans: readonly NewPlan[]): Promise<Beside[]> {
  const ids = await plansInForce(
    store,
    plans.map(({ trainClass, provenance }) => ({ classId: trainClass.id, date: provenance.date ?? null })),
  );
  const byId = new Map(
    (await loadPlans(store, unique(ids.filter((id) => id !== null)))).map((plan) => [plan.id, plan]),
  );
  // A class's dates share these objects, so each pair of them is compared once.
  const verdicts = new Map<object, Map<object, boolean>>();
  const given = new Map<PlanSettings, PlanSettings>();
  const areEqual = (a: object, b: object): boolean =>
    entryOf(
      entryOf(verdicts, a, () => new Map<object, boolean>()),
      b,
      () => isDeepStrictEqual(a, JSON.parse(JSON.stringify(b))),
    );

  return plans.map(({ inputs, provenance, rule, settings, controls, dateLimits }, place) => {
    const inForce = byId.get(ids[place]!);
    if (!inForce) return { inForce, seatsMoved: null, isUnchanged: false };
    const old = inForce.inputs;
    const isAlike = sellAlike(old.stops, inputs.stops);
    const isUnchanged =
      isAlike &&
      inForce.date === (provenance.date ?? null) &&
      inForce.rule === rule &&
      areSameControls(inForce.controls, controls) &&
      areSameNumbers(
        old.stops.map(({ km }) => km ?? -1),
        inputs.stops.map(({ km }) => km ?? -1),
      ) &&
      (!hasLimits(dateLimits) || isDeepStrictEqual(tidyLimits(inForce.dateLimits), dateLimits)) &&
      areEqual(old.fares, inputs.fares) &&
      areEqual(
        entryOf(given, inForce.settings, () => settingsOf(inForce.terms)),
        entryOf(given, settings, () => settingsOf(termsOf(settings))),
      );
    const before = isAlike ? inForce.controls : carryControls(inForce.controls, old.stops, inputs.stops);
    const lost = sum(inForce.controls.quotas) - sum(before.quotas);
    return { inForce, seatsMoved: seatsMoved(before, controls) + lost, isUnchanged };
  });
}
