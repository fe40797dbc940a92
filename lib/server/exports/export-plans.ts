import { z } from "zod";
import { ConflictError, NotFoundError } from "@/lib/errors";
import type { QuotaSheet } from "@/lib/files/write/quota-table";
import { allocate } from "@/lib/rail/allocate/allocate";
import { planningOf } from "@/lib/rail/allocate/planning";
import { segmentLoads } from "@/lib/rail/network/tickets";
import { id } from "@/lib/schemas/common";
import { exportFormatSchema } from "@/lib/schemas/exports";
import { planFilterSchema } from "@/lib/schemas/plans";
import { select, store } from "../db/database";
import { Download, downloadResult } from "../operation/download";
import { query } from "../operation/operation";
import { loadRun } from "../runs/run-state";
import { loadPlans, planCondition, PLANS, type StoredPlan } from "../stored-plans/stored-plan";
import { writeSheets } from "./write-sheets";

const QUOTAS_AT_ONCE = 50_000;

/** The stored quotas. The rule is run again only for the figures before rounding, which are not stored. */
async function sheetOf(
  { trainName, className, date, rule, inputs, terms, quotas, pool }: StoredPlan,
  columns: readonly string[],
): Promise<QuotaSheet> {
  const withExact = columns.includes("exact");
  const planning = planningOf(inputs, terms, { whole: withExact || columns.includes("claim") });
  const exact = withExact ? (await allocate(planning, rule)).exact : [];
  const loads = segmentLoads(pool.length, planning.tickets, quotas);
  return {
    ...planning,
    train: trainName,
    className,
    date: date ?? "",
    outcomes: [{ rule, quotas, exact, loads, pool }],
  };
}

/** A few at a time, so that a season streams in little memory and holds no connection while the reader is slow. */
async function* sheetsOf(
  plans: { id: number; size: number }[],
  columns: readonly string[],
  progress: Download["progress"],
): AsyncGenerator<QuotaSheet> {
  for (let next = 0; next < plans.length;) {
    progress.share = next / plans.length;
    const ids = [];
    for (let size = 0; size < QUOTAS_AT_ONCE && next < plans.length; size += plans[next++]!.size)
      ids.push(plans[next]!.id);
    for (const plan of await loadPlans(store(), ids)) yield await sheetOf(plan, columns);
  }
}

export const exportPlans = query({
  summary:
    "Download the quotas or pools of saved plans as one streamed file. With no ids, run or status, those in force",
  heavy: "download",
  input: z.object({
    ids: z.array(id).min(1).max(1000).optional(),
    ...planFilterSchema.shape,
    ...exportFormatSchema.shape,
  }),
  result: downloadResult,
  async run({ ids, ...input }, tx) {
    const status = input.status ?? (ids || input.runId ? undefined : "published");
    if (input.runId && (await loadRun(tx, input.runId)).status === "running")
      throw new ConflictError("This run has not finished.");
    const [condition, values] = planCondition({ ...input, status });
    const plans = await select<{ id: number; size: number }>(
      tx,
      `SELECT p.id, cardinality(p.seats) * cardinality(p.seats) / 2 + 1 AS size FROM ${PLANS}
       WHERE ${condition} AND ($${values.length + 1}::int[] IS NULL OR p.id = ANY($${values.length + 1}))
       ORDER BY "trainName", date NULLS FIRST, "classId", p.id`,
      [...values, ids],
    );
    if (ids && !input.status && plans.length < new Set(ids).size) throw new NotFoundError("plan");
    const subject =
      ids?.length === 1
        ? `plan ${ids[0]}`
        : [input.runId ? `run ${input.runId}` : (status ?? "plans"), input.from, input.to]
            .filter(Boolean)
            .join(" ");
    const progress = { share: 0 };
    const { fileName, content } = writeSheets(
      subject,
      sheetsOf(plans, input.columns, progress),
      ["each plan's own"],
      input,
    );
    return new Download(fileName, content, progress);
  },
});
