import { publishRun } from "@/lib/server/runs/finish-run";
import { addDays } from "@/lib/service-date";
import { requireValue, scaled, secondsOf } from "./harness";
import { highsSecondsAPlan } from "./run-peer";
import { CLASSES, FIRST_DAY, timeRun, withRailway } from "./synthetic-railway";

const DAYS = 90;
const REQUEST = { to: addDays(FIRST_DAY, DAYS - 1), rule: "revenue" };

/** With a year of history there is a season in the forecast, so no two dates share a problem. */
const HISTORIES = {
  "a quarter": { trains: scaled(500), days: 91 },
  "a year": { trains: scaled(100), days: 371 },
  "two years": { trains: scaled(100), days: 735 },
};

/** A season of forecasts, quotas and stored plans, beside highs solving alone. */
export default async function run(bench) {
  const figures = {};
  for (const [history, size] of Object.entries(HISTORIES)) {
    const own = await withRailway(bench, size, (url) => measure(url, size.trains * DAYS * CLASSES.length));
    for (const [label, value] of Object.entries(own)) figures[`${history}: ${label}`] = value;
  }
  return figures;
}

async function measure(url, plans) {
  const one = await timeRun(url, 1, REQUEST);
  const highs = plans * (await highsSecondsAPlan(one.id));
  const two = await timeRun(url, 2, REQUEST);
  await requireValue(
    url,
    `SELECT count(*) FROM "Plan" a JOIN "Plan" b USING ("classId", date, revenue)
     WHERE a."runId" = ${one.id} AND b."runId" = ${two.id} AND a.source ->> 'demand' = 'forecast'`,
    plans,
  );
  return {
    plans,
    "one worker, s": one.seconds,
    "one worker, peak MB": one.peakMB,
    "highs / one worker": highs / one.seconds,
    "one worker / two workers": one.seconds / two.seconds,
    "publish, s": await secondsOf(() => publishRun({ id: one.id })),
  };
}
