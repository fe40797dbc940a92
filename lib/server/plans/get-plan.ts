import { isDeepStrictEqual } from "node:util";
import { likelySales } from "@/lib/demand/sales/likely-sales";
import { compareRules } from "@/lib/rail/plan/compare-rules";
import { byId } from "@/lib/schemas/common";
import { feedEventResult } from "@/lib/schemas/results/feed";
import { planResult } from "@/lib/schemas/results/plans";
import { safetyCheck } from "../in-force/safety";
import { loadTrains } from "../network/trains";
import { query } from "../operation/operation";
import { loadTripCurves } from "../policies/booking-curves";
import { planInForce } from "../stored-plans/find-plans";
import { judgePlan } from "../stored-plans/judge-plan";
import { loadPlan } from "../stored-plans/stored-plan";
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
      where: { planId: id, event: "published", isRepeat: false },
      orderBy: { id: "asc" },
    });
    const ending =
      plan.status === "withdrawn"
        ? await tx.db.publication.findFirst({ where: { replacedId: id }, orderBy: { id: "desc" } })
        : null;
    const [train] = plan.trainId === null ? [] : await loadTrains(tx, [plan.trainId]);
    const [outcome] = comparison.outcomes;
    const reproduces = isDeepStrictEqual(outcome?.quotas, plan.controls.quotas);
    const curves = await loadTripCurves(tx, plan.classId, plan.inputs.stops);
    return {
      ...plan,
      ...judgePlan(comparison, plan),
      fault: (await safetyCheck(tx).faultOf(plan)) ?? null,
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
      inForce: await planInForce(tx, train, plan.classId, plan.date),
      publications: publications.map(({ at, replacedId }) => ({ at: at.toISOString(), replacedId })),
    };
  },
});
