import loadHighs from "highs";
import { planningOf } from "@/lib/rail/allocate/planning";
import { store } from "@/lib/server/db/database";
import { publishRun } from "@/lib/server/runs/finish-run";
import { loadPlans } from "@/lib/server/stored-plans/stored-plan";
import { addDays } from "@/lib/service-date";
import { measureCommand, requireValue, secondsOf } from "./harness";
import { revenueArrays, revenueText, solveArrays } from "./highs-peer";
import { FIRST_DAY, timeRun, withRailway } from "./synthetic-railway";

const TRAINS = Number(process.env.BENCH_TRAINS ?? 500);
const DAYS = 90;
const PLANS = TRAINS * DAYS * 2;
const SAMPLE = 300;
const REQUEST = { to: addDays(FIRST_DAY, DAYS - 1), rule: "revenue" };

/** Seconds for highs alone to solve all of a run's problems, judged from an even sample, on which it must agree. */
async function highsSeconds(runId, planCount) {
  const { rows } = await store().sql.query(
    `SELECT id FROM "Plan" WHERE "runId" = $1 ORDER BY md5(id::text) LIMIT ${SAMPLE}`,
    [runId],
  );
  const plans = await loadPlans(
    store(),
    rows.map(({ id }) => id),
  );
  const problems = plans
    .map(({ inputs }) => planningOf(inputs))
    .map((planning) => ({ ...planning, demand: planning.claims }));
  const highs = await loadHighs();
  const ways = [
    [problems.map(revenueText), (text) => highs.solve(text, { output_flag: false }).ObjectiveValue],
    [problems.map(revenueArrays), (model) => -solveArrays(highs, model)],
  ];
  const seconds = [];
  for (const [inputs, solve] of ways) {
    const pass = () =>
      inputs.forEach((input, index) => {
        if (Math.abs(solve(input) - Number(plans[index].revenue)) > 1e-3)
          throw new Error(`highs disagrees on plan ${plans[index].id}`);
      });
    for (let warmUp = 0; warmUp < 4; warmUp++) pass();
    seconds.push(((await secondsOf(pass)) * planCount) / plans.length);
  }
  return seconds;
}

/** A season of forecasts, quotas and stored plans, beside highs solving alone; then its publishing and its file. */
export default async function run(bench) {
  return { ...(await withQuarterOfHistory(bench)), ...(await withYearOfHistory(bench)) };
}

/** With a season in the forecast, no two dates share a problem. A fifth of the trains keeps this short. */
function withYearOfHistory(bench) {
  return withRailway(bench, { trains: TRAINS / 5, days: 371 }, async (url) => {
    const { id, seconds, peakMB } = await timeRun(url, 1, REQUEST);
    await requireValue(url, `SELECT count(*) FROM "Plan" WHERE "runId" = ${id}`, PLANS / 5);
    const [fromText, fromArrays] = await highsSeconds(id, PLANS / 5);
    return {
      "a year's history: plans": PLANS / 5,
      "a year's history: one worker, s": seconds,
      "a year's history: peak MB": peakMB,
      "a year's history: highs from text / worker": fromText / seconds,
      "a year's history: highs from arrays / worker": fromArrays / seconds,
    };
  });
}

function withQuarterOfHistory(bench) {
  return withRailway(bench, { trains: TRAINS, days: 91 }, async (url) => {
    const one = await timeRun(url, 1, REQUEST);
    const two = await timeRun(url, 2, REQUEST);
    for (const { id } of [one, two])
      await requireValue(
        url,
        `SELECT count(*) FROM "Plan" WHERE "runId" = ${id} AND source ->> 'demand' = 'forecast'`,
        PLANS,
      );
    await requireValue(
      url,
      `SELECT count(*) FROM "Plan" a JOIN "Plan" b USING ("classId", date, revenue) WHERE a."runId" = ${one.id} AND b."runId" = ${two.id}`,
      PLANS,
    );
    const [fromText, fromArrays] = await highsSeconds(one.id, PLANS);
    const publishing = await secondsOf(() => publishRun({ id: one.id }));
    const exporting = await measureCommand(["export", "--output", bench.pathOf("season.csv")], url);
    return {
      plans: PLANS,
      "one worker, s": one.seconds,
      "one worker, peak MB": one.peakMB,
      "highs from text / one worker": fromText / one.seconds,
      "highs from arrays / one worker": fromArrays / one.seconds,
      "one worker / two workers": one.seconds / two.seconds,
      "publish, s": publishing,
      "export, s": exporting.seconds,
      "export, peak MB": exporting.peakMB,
    };
  });
}
