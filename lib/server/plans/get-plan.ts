import { isDeepStrictEqual } from "node:util";
import { likelySales } from "@/lib/demand/sales/likely-sales";
import { controlsOn } from "@/lib/rail/controls/carry-controls";
import { isCancelled } from "@/lib/rail/network/calendar";
import { compareRules } from "@/lib/rail/plan/compare-rules";
import { byId } from "@/lib/schemas/common";
import { feedEventResult } from "@/lib/schemas/results/feed";
import { planResult } from "@/lib/schemas/results/plans";
import { toUtcDate } from "@/lib/service-date";
import { needsApprover } from "../access/second-person";
import type { Snapshot } from "../db/database";
import { outrunAmong } from "../in-force/returning-plans";
import { safetyCheck } from "../in-force/safety";
import { loadTrains, type StoredTrain } from "../network/trains";
import { query } from "../operation/operation";
import { loadTripCurves } from "../policies/booking-curves";
import { plansInForce, plansThatHaveLeft } from "../stored-plans/find-plans";
import { judgePlan } from "../stored-plans/judge-plan";
import { offerUnder } from "../stored-plans/offers";
import { loadPlan, type StoredPlan } from "../stored-plans/stored-plan";
import { changedInputs } from "./changed-inputs";
import { seatingOf } from "./get-seat-chart";

export const getPlan = query({
  summary: "Get a plan with its quotas, and a fresh run of its rule on its stored inputs",
  heavy: "computation",
  input: byId,
  result: planResult,
  async run({ id }, tx) {
    const plan = await loadPlan(tx, id);
    const comparison = await compareRules(plan.inputs, [plan.rule], plan.terms);
    const publications = await tx.db.publication.findMany({
      where: { planId: id, event: "published", isRepeat: false, date: plan.date && toUtcDate(plan.date) },
      orderBy: { id: "asc" },
    });
    const ending =
      plan.status === "withdrawn"
        ? await tx.db.publication.findFirst({ where: { replacedId: id }, orderBy: { id: "desc" } })
        : null;
    const [train] = plan.trainId === null ? [] : await loadTrains(tx, [plan.trainId]);
    const offer = await offerUnder(tx, plan);
    const hasLeft = plan.date !== null && plan.date < tx.clock.today;
    const [outcome] = comparison.outcomes;
    const reproduces = (["quotas", "planned"] as const).every((key) =>
      isDeepStrictEqual(outcome?.[key], plan.controls[key]),
    );
    const curves = await loadTripCurves(tx, plan.classId, plan.inputs.stops);
    return {
      ...plan,
      ...judgePlan(comparison, controlsOn(comparison, plan)),
      fault: (hasLeft && plan.status === "published" ? undefined : await safetyCheck(tx)(plan)) ?? null,
      hasLeft,
      isOutrun: plan.status === "published" ? plan.isOutrun : (await outrunAmong(tx, [id])).size > 0,
      isFinal: (await plansThatHaveLeft(tx, [id])).size > 0,
      onSale: offer && {
        cuts: offer.cuts,
        seatsOnSale: offer.controls.seatsOnSale,
        lapseDate: offer.lapse?.date ?? null,
      },
      // A date that falls back on the plan for any day is told of that plan.
      ending: ending && {
        at: ending.at.toISOString(),
        event: ending.event === "published" ? "withdrawn" : feedEventResult.parse(ending.event),
      },
      comparison: { ...comparison, settings: plan.settings },
      seating: await seatingOf(tx, plan),
      reproduces,
      sales: likelySales(comparison, [plan.controls], curves),
      changedInputs: (await changedInputs(tx, [plan]))[0]!,
      inForce: await inForceBeside(tx, train, plan),
      needsApprover: await needsApprover(tx, [id]),
      publications: publications
        .filter(({ replacedId }) => replacedId !== id)
        .map(({ at, replacedId }) => ({ at: at.toISOString(), replacedId })),
    };
  },
});

/** The plan that publishing this one would replace. None holds for a departure that does not run. */
async function inForceBeside(
  store: Snapshot,
  train: StoredTrain | undefined,
  { classId, date }: StoredPlan,
): Promise<number | null> {
  if (!train || (date && isCancelled(train.calendar, date, store.clock.today))) return null;
  return (await plansInForce(store, [{ classId: classId!, date }]))[0]!;
}
