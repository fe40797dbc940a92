import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { ConflictError, fieldError, InputError, NotFoundError } from "@/lib/errors";
import type { Policy } from "@/lib/rail/policy/policy";
import { byId, id, removal } from "@/lib/schemas/common";
import { policyFrom, policySettings, type PolicySettings } from "@/lib/schemas/plan-settings";
import { backtestSchema } from "@/lib/schemas/policies";
import {
  appliedResult,
  backtestResult,
  storedBacktest,
  type StoredBacktest,
} from "@/lib/schemas/results/backtests";
import { removalResult } from "@/lib/schemas/results/common";
import { backtestsResult } from "@/lib/schemas/results/desk";
import { startedJobResult } from "@/lib/schemas/results/jobs";
import { addDays } from "@/lib/service-date";
import { counted } from "@/lib/text";
import { select, type Store } from "../db/database";
import { historySpans } from "../network/history-spans";
import { audit } from "../operation/audit";
import { command, query } from "../operation/operation";
import { loadPolicies } from "../policies/load-policies";
import { storePolicy } from "../policies/policy-operations";
import { enqueue } from "../queue/queue";
import { subjectsOf } from "./backtest-job";

const USUAL_DAYS = 7;

export const startBacktest = command({
  summary: "Start a job that replays past departures under every policy, and recommends one for each train",
  input: backtestSchema,
  unaudited: true,
  result: startedJobResult,
  async run(input, tx) {
    if (input.seats !== undefined && input.peakShare !== undefined)
      throw fieldError("seats", "Give the seats or a share of the peak load, not both.");
    if (input.class !== undefined && !input.trainId)
      throw fieldError("class", "Name the train of this class.");
    if (input.from && input.to && input.to < input.from)
      throw fieldError("to", "The last day to test is before the first.");
    const classIds = (await subjectsOf(tx, input)).map(({ trainClass }) => trainClass.id);
    const lasts = [...(await historySpans(tx, classIds)).values()].flatMap(({ last }) => last ?? []);
    if (lasts.length === 0)
      throw new InputError("There is no dated demand to replay. Import past sales with their dates first.");
    const from = input.from ?? addDays(input.to ?? lasts.sort().at(-1)!, 1 - USUAL_DAYS);
    return enqueue(tx, "backtest", { ...input, from });
  },
});

async function loadBacktest({ db }: Store, jobId: number): Promise<StoredBacktest> {
  const job = await db.job.findUnique({ where: { id: jobId, kind: "backtest" } });
  if (!job) throw new NotFoundError("backtest");
  if (job.status !== "done") throw new ConflictError("This backtest has not finished, so it has no result.");
  return storedBacktest.parse(job.result);
}

/** A recommendation decides the rule and how it sells. Limits saved since the backtest are kept. */
function applied(recommendation: PolicySettings, saved: Policy | undefined): Policy {
  const recommended = policyFrom(recommendation);
  const base = saved ?? recommended;
  const parameters = { ...base.parameters, passengerWorth: recommended.parameters.passengerWorth };
  return policyFrom(
    policySettings({ ...base, parameters, rule: recommended.rule, selling: recommended.selling }),
  );
}

export const getBacktest = query({
  summary: "Get a finished backtest by its job's id, with which recommendations are in use. ",
  heavy: "computation",
  input: byId,
  result: backtestResult,
  async run(input, tx) {
    const result = await loadBacktest(tx, input.id);
    const policies = await loadPolicies(
      tx,
      result.trains.map(({ classId }) => classId),
    );
    const trains = result.trains.map((train) => {
      const saved = policies.get(train.classId);
      return { ...train, isApplied: isDeepStrictEqual(saved, applied(train.recommendation, saved)) };
    });
    return { ...result, trains };
  },
});

export const applyRecommendations = command({
  summary: "Save a backtest's recommendations as the sales policies of their trains",
  input: z.object({ id, classId: id.optional().describe("Only this class; all of them if left out") }),
  result: appliedResult,
  async run(input, tx) {
    const { trains } = await loadBacktest(tx, input.id);
    const wanted = trains
      .map(({ classId }) => classId)
      .filter((classId) => classId === (input.classId ?? classId));
    const living = await tx.db.trainClass.findMany({ where: { id: { in: wanted } }, select: { id: true } });
    if (living.length === 0) throw new NotFoundError("train");
    const classIds = new Set(living.map((row) => row.id));
    const policies = await loadPolicies(tx, [...classIds]);
    for (const { classId, recommendation } of trains)
      if (classIds.has(classId))
        await storePolicy(tx, classId, applied(recommendation, policies.get(classId)));
    await audit(
      tx,
      "applied",
      `${counted(classIds.size, "sales policy", "sales policies")} from backtest ${input.id}`,
    );
    return { applied: classIds.size };
  },
});

export const listBacktests = query({
  summary: "List the backtests that have finished, newest first",
  input: z.object({}),
  result: backtestsResult,
  run: async (_, tx) => ({
    items: await select<z.output<typeof backtestsResult>["items"][number]>(
      tx,
      `SELECT id, to_json("finishedAt") AS "finishedAt", result -> 'first' AS first, result -> 'last' AS last, result -> 'aim' AS aim, result -> 'order' AS "order",
         jsonb_array_length(result -> 'trains') AS trains, jsonb_path_query_first(result, '$.policies[*] ? (@.id == "recommended").gain') AS gain
       FROM "Job" WHERE kind = 'backtest' AND status = 'done' ORDER BY id DESC`,
    ),
  }),
});

export const deleteBacktest = command({
  summary: "Delete a finished backtest",
  input: removal,
  result: removalResult,
  async run({ id: jobId, dryRun }, tx) {
    await loadBacktest(tx, jobId);
    if (!dryRun)
      await tx.db.job.delete({ where: { id: jobId } }).then(() => audit(tx, "deleted", `backtest ${jobId}`));
    return { effects: ["Policies that were applied from it stay."] };
  },
});
