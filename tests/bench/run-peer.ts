import { planningOf } from "@/lib/rail/allocate/planning";
import { select, store } from "@/lib/server/db/database";
import { loadPlans } from "@/lib/server/stored-plans/stored-plan";
import { leastSeconds } from "./harness";
import { revenueArrays, solveArrays, warmHighs } from "./highs-peer";

const SAMPLE = 300;

/**
 * Seconds for highs alone to solve one of a run's problems, judged from an even sample, on which it must agree.
 * Building its arrays is not timed, and its fastest pass counts.
 */
export async function highsSecondsAPlan(runId) {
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
  const seconds = await leastSeconds(3, () =>
    models.forEach((model, index) => {
      if (!(Math.abs(-solveArrays(highs, model) - Number(plans[index].revenue)) <= 1e-3))
        throw new Error(`highs disagrees on plan ${plans[index].id}`);
    }),
  );
  return seconds / plans.length;
}
