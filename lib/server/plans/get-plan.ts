import { isDeepStrictEqual } from "node:util";
import { ASSUMED_CURVE } from "@/lib/demand/bookings/booking-curve";
import { likelySales } from "@/lib/demand/sales/likely-sales";
import { compareRules } from "@/lib/rail/plan/compare-rules";
import { judgeQuotas } from "@/lib/rail/score/judge-quotas";
import { byId } from "@/lib/schemas/common";
import { planResult } from "@/lib/schemas/results/plans";
import { query } from "../operation/operation";
import { loadBookingCurve } from "../policies/booking-curves";
import { loadPlan, planInForce } from "../stored-plans/stored-plan";
import { changedInputs } from "./changed-inputs";

export const getPlan = query({
  summary: "Get a plan with its quotas, and a fresh run of its rule on its stored inputs",
  heavy: "computation",
  input: byId,
  result: planResult,
  async run({ id }, tx) {
    const plan = await loadPlan(tx, id);
    const comparison = await compareRules(plan.inputs, [plan.rule], plan.terms);
    const publications = await tx.db.publication.findMany({ where: { planId: id }, orderBy: { id: "asc" } });
    const [outcome] = comparison.outcomes;
    const reproduces = isDeepStrictEqual(outcome?.quotas, plan.quotas);
    const curve = plan.classId === null ? ASSUMED_CURVE : (await loadBookingCurve(tx, plan.classId)).points;
    return {
      ...plan,
      ...judgeQuotas(comparison, plan.quotas, reproduces ? outcome!.planned : plan.quotas),
      comparison: { ...comparison, settings: plan.settings },
      reproduces,
      sales: likelySales(comparison, [plan], curve),
      changedInputs: (await changedInputs(tx, [plan]))[0]!,
      inForce: await planInForce(tx, plan.classId, plan.date),
      publications: publications.map(({ at, replacedId }) => ({ at: at.toISOString(), replacedId })),
    };
  },
});
