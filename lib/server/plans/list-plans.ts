import { listing, pageWindow, sortedBy } from "@/lib/schemas/common";
import { planFilterSchema } from "@/lib/schemas/plans";
import { plansResult } from "@/lib/schemas/results/plans";
import { select } from "../db/database";
import { query } from "../operation/operation";
import { planCondition } from "../stored-plans/find-plans";
import { loadPlans, PLANS, TRAIN_NAME } from "../stored-plans/stored-plan";
import { changedInputs } from "./changed-inputs";

export const listPlans = query({
  summary: "List plans, newest first, with the inputs of each that have changed since",
  heavy: "computation",
  input: listing.extend({
    ...planFilterSchema.shape,
    ...sortedBy("id", "name", "trainName", "date", "status", "passengers", "revenue", "savedAt"),
  }),
  result: plansResult,
  async run(input, tx) {
    const [condition, values] = planCondition(input, input.search);
    const column = input.sort === "trainName" ? TRAIN_NAME : `p."${input.sort}"`;
    const order = input.sort ? `${column} ${input.descending ? "DESC" : "ASC"} NULLS LAST,` : "";
    const { skip, take } = pageWindow(input);
    const [count] = await select<{ total: number }>(
      tx,
      `SELECT count(*)::int AS total FROM ${PLANS} WHERE ${condition}`,
      values,
    );
    const ids = await select<{ id: number }>(
      tx,
      `SELECT p.id FROM ${PLANS} WHERE ${condition} ORDER BY ${order} p.id DESC LIMIT ${take} OFFSET ${skip}`,
      values,
    );
    const plans = await loadPlans(
      tx,
      ids.map(({ id }) => id),
    );
    const changes = await changedInputs(tx, plans);
    return {
      items: plans.map((plan, index) => ({ ...plan, changedInputs: changes[index]! })),
      total: count!.total,
      page: input.page,
      pageSize: input.pageSize,
    };
  },
});
