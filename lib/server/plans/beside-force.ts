import { isDeepStrictEqual } from "node:util";
import { areSameNumbers, entryOf, sum, unique } from "@/lib/collections";
import { isReleased } from "@/lib/rail/allocate/planning";
import { carryControls } from "@/lib/rail/controls/carry-controls";
import { areSameControls } from "@/lib/rail/controls/controls";
import { hasLimits, tidyLimits } from "@/lib/rail/policy/date-limits";
import { seatsMoved } from "@/lib/rail/score/quota-difference";
import type { Headline } from "@/lib/rail/score/scorecard";
import { settingsOf, termsOf, type PlanSettings } from "@/lib/schemas/plan-settings";
import type { Snapshot } from "../db/database";
import { hasLapsed } from "../in-force/derive-offer";
import { plansInForce } from "../stored-plans/find-plans";
import { headlineIfCut } from "../stored-plans/plan-within";
import { loadPlans, type StoredPlan } from "../stored-plans/stored-plan";
import { changedLayout } from "./changed-inputs";
import type { NewPlan } from "./new-plan";

/** A new plan beside the one in force for its date. */
export interface Beside {
  inForce: StoredPlan | undefined;
  seatsMoved: number | null;
  /** What the plan in force would sell, if it is for more seats than the new one has. */
  ifCut?: Headline;
  /** It is ordered as its own date's plan was, and its controls are the same or as good as, so storing it would tell nobody anything. */
  isUnchanged: boolean;
}

type Order = Pick<NewPlan, "inputs" | "provenance" | "rule" | "settings" | "dateLimits">;

/**
 * Tells whether the plan in force could stand for an order: it has the order's date, policy and limits, is on the same side of its
 * release, and has not lost the controls that the order would put on sale.
 */
export function orderComparer(today: string): (plan: StoredPlan, order: Order) => boolean {
  // A class's dates share their settings, so each pair of them is compared once.
  const verdicts = new Map<PlanSettings, Map<PlanSettings, boolean>>();
  const plain = (settings: PlanSettings): unknown =>
    JSON.parse(JSON.stringify(settingsOf(termsOf(settings))));
  const areSame = (a: PlanSettings, b: PlanSettings): boolean =>
    entryOf(
      entryOf(verdicts, a, () => new Map<PlanSettings, boolean>()),
      b,
      () => isDeepStrictEqual(plain(a), plain(b)),
    );
  return (plan, { inputs, provenance, rule, settings, dateLimits }) => {
    const { terms } = plan;
    return (
      plan.date === (provenance.date ?? null) &&
      plan.rule === rule &&
      isReleased({ daysBefore: plan.inputs.daysBefore, terms }) ===
        isReleased({ daysBefore: inputs.daysBefore, terms }) &&
      (!hasLimits(dateLimits) || isDeepStrictEqual(tidyLimits(plan.dateLimits), dateLimits)) &&
      areSame(plan.settings, settings) &&
      !plan.isOutrun &&
      (!hasLapsed(plan, today) || provenance.bookings?.heardOn === plan.heardOn)
    );
  };
}

/** For a departure on sale, a plan that moves no more than `ignoreUpTo` seats counts as unchanged. Published plans never change, so those in `loaded` are not loaded again. */
export async function besideForce(
  store: Snapshot,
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
  for (const plan of await loadPlans(store, lacking)) byId.set(plan.id, plan);
  const isSameOrder = orderComparer(store.clock.today);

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
      ifCut: before.seatsOnSale.some((seats, segment) => seats > controls.seatsOnSale[segment]!)
        ? headlineIfCut(inForce, inputs, termsOf(plan.settings))
        : undefined,
      isUnchanged:
        isSameOrder(inForce, plan) &&
        changedLayout(inForce, plan).length === 0 &&
        (isSmall || areSameControls(before, controls)),
    };
  });
}
