import { planningOf } from "@/lib/rail/allocate/planning";
import { select, store } from "@/lib/server/db/database";
import { loadPlans } from "@/lib/server/stored-plans/stored-plan";
import { cpuSecondsOf } from "./harness";
import { revenueArrays, solveArrays, warmHighs } from "./highs-peer";

const SAMPLE = 300;
const PASSES = 3;

/** A run's figures. Unlike its time, the worker's CPU time leaves out Postgres, and hardly depends on other programs. */
export async function besideHighs({ id, seconds, cpuSeconds, peakMB }, problems) {
  const highs = problems * (await highsSecondsAPlan(id));
  return {
    "highs alone, s": highs,
    "one worker, s": seconds,
    "its CPU time, s": cpuSeconds,
    "its peak MB": peakMB,
    "highs / one worker": highs / seconds,
    "highs / its CPU time": highs / cpuSeconds,
  };
}

/**
 * CPU seconds for highs alone to solve one of a run's problems, judged from an even sample, on which it must agree.
 * Building its arrays is not timed, and its fastest pass counts.
 */
async function highsSecondsAPlan(runId) {
  const rows = await select(
    store(),
    `SELECT id FROM "Plan" WHERE "runId" = $1 ORDER BY md5(id::text) LIMIT ${SAMPLE}`,
    [runId],
  );
  const plans = await loadPlans(
    store(),
    rows.map(({ id }) => id),
  );
  const models = plans
    .map(({ inputs }) => planningOf(inputs))
    .map((planning) => revenueArrays({ ...planning, demand: planning.claims }));
  const highs = await warmHighs(models[0]);
  const solveAll = () =>
    models.forEach((model, index) => {
      if (!(Math.abs(-solveArrays(highs, model) - Number(plans[index].revenue)) <= 1e-3))
        throw new Error(`highs disagrees on plan ${plans[index].id}`);
    });
  let least = Infinity;
  for (let pass = 0; pass < PASSES; pass++) least = Math.min(least, await cpuSecondsOf(solveAll));
  return least / plans.length;
}
