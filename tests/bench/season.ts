import { addDays } from "@/lib/service-date";
import { requireValue } from "./harness";
import { besideHighs } from "./run-peer";
import { CLASSES, FIRST_DAY, timeRun } from "./synthetic-railway";

const DAYS = 90;
export const SEASON = { to: addDays(FIRST_DAY, DAYS - 1), rule: "revenue" };

/** A season of forecasts, quotas and stored plans by one worker, beside highs solving alone. */
export async function planSeason(url, trains) {
  const plans = trains * DAYS * CLASSES.length;
  const run = await timeRun(url, 1, SEASON);
  await requireValue(
    url,
    `SELECT count(*) FROM "Plan" WHERE "runId" = ${run.id} AND source ->> 'demand' = 'forecast'`,
    plans,
  );
  return { ...run, plans, figures: { plans, ...(await besideHighs(run, plans)) } };
}
