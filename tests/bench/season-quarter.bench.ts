import { publishRun } from "@/lib/server/runs/finish-run";
import { requireValue, scaled, secondsOf } from "./harness";
import { planSeason, SEASON } from "./season";
import { timeRun, withRailway } from "./synthetic-railway";

const TRAINS = scaled(500);

/** A large fleet's season from a quarter's history, by one worker and by two, and then its publishing. */
export default function run(bench) {
  return withRailway(bench, { trains: TRAINS, days: 91 }, async (url) => {
    const one = await planSeason(url, TRAINS);
    const two = await timeRun(url, 2, SEASON);
    await requireValue(
      url,
      `SELECT count(*) FROM "Plan" a JOIN "Plan" b USING ("classId", date, revenue) WHERE a."runId" = ${one.id} AND b."runId" = ${two.id}`,
      one.plans,
    );
    return {
      ...one.figures,
      "one worker / two workers": one.seconds / two.seconds,
      "publish, s": await secondsOf(() => publishRun({ id: one.id })),
    };
  });
}
