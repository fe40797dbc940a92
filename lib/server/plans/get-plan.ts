import { isDeepStrictEqual } from "node:util";
import { compareRules } from "@/lib/rail/compare-rules";
import { judgeQuotas } from "@/lib/rail/judge-quotas";
import { byId } from "@/lib/schemas/common";
import { query } from "../operation";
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
    return {
      ...summaryOf(plan),
      ...judgeQuotas(comparison, plan.quotas),
      comparison,
      reproduces: isDeepStrictEqual(comparison.outcomes[0]?.quotas, plan.quotas),
      changedInputs: (await changedInputs(tx, [plan]))[0]!,
      inForce: await planInForce(tx, plan.classId, plan.date),
      publications: publications.map(({ at, replacedId }) => ({ at: at.toISOString(), replacedId })),
    };
  },
});
