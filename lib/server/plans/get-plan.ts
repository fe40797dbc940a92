import { isDeepStrictEqual } from "node:util";
import { likelySales } from "@/lib/demand/sales/likely-sales";
import { ASSUMED_CURVE } from "@/lib/rail/booking-curve";
import { compareRules } from "@/lib/rail/compare-rules";
import { judgeQuotas } from "@/lib/rail/judge-quotas";
import { byId } from "@/lib/schemas/common";
import { query } from "../operation";
import { loadBookingCurve } from "../policies/booking-curves";
import { changedInputs } from "./changed-inputs";
import { loadPlan, planInForce, summaryOf } from "./stored-plan";

export const getPlan = query({
  summary: "Get a plan with its quotas, and a fresh run of its rule on its stored inputs",
  heavy: "computation",
  input: byId,
  async run({ id }, tx) {
    const plan = await loadPlan(tx, id);
    const comparison = await compareRules(plan.departure, [plan.rule], plan.settings);
    const publications = await tx.db.publication.findMany({ where: { planId: id }, orderBy: { id: "asc" } });
    const [outcome] = comparison.outcomes;
    const reproduces = isDeepStrictEqual(outcome?.quotas, plan.quotas);
    const curve = plan.classId === null ? ASSUMED_CURVE : (await loadBookingCurve(tx, plan.classId)).points;
    return {
      ...summaryOf(plan),
      ...judgeQuotas(comparison, plan.quotas, reproduces ? outcome!.planned : plan.quotas),
      comparison,
      reproduces,
      sales: likelySales(comparison, [plan], curve),
      changedInputs: (await changedInputs(tx, [plan]))[0]!,
      inForce: await planInForce(tx, plan.classId, plan.date),
      publications: publications.map(({ at, replacedId }) => ({ at: at.toISOString(), replacedId })),
    };
  },
});
