import { createPlan } from "@/lib/server/plans/edit-plan";
import { getPlan } from "@/lib/server/plans/get-plan";
import { listPlans } from "@/lib/server/plans/list-plans";
import { publishPlan } from "@/lib/server/plans/publish-plan";
import { publishRun } from "@/lib/server/runs/finish-run";
import { getRun } from "@/lib/server/runs/review-run";
import { addDays } from "@/lib/service-date";
import { commandSeconds, compareSeconds, growthOf, readSeconds } from "./growth";
import { requireValue, secondsOf } from "./harness";
import { CLASSES, FIRST_DAY, settle, timeRun, withRailway } from "./synthetic-railway";

const TRAINS = 25;

/** The same trains, planned for more dates. */
export default function run(bench) {
  return growthOf(36, (days) =>
    withRailway(bench, { trains: TRAINS, days: 28 }, async (url) => {
      const { id, seconds } = await timeRun(url, 1, { to: addDays(FIRST_DAY, days - 1), rule: "cp" });
      const times = {
        "a run": seconds,
        "its review": await readSeconds(() => getRun({ id })),
        "publishing it": await secondsOf(() => publishRun({ id })),
      };
      await requireValue(url, `SELECT count(*) FROM "Publication"`, TRAINS * CLASSES.length * days);
      await settle();
      const { id: draftId } = await createPlan({ trainId: 1, date: FIRST_DAY, rule: "cea" });
      const { version, inForce } = await getPlan({ id: draftId });
      return {
        ...times,
        "publishing one more plan": await secondsOf(() => publishPlan({ id: draftId, version, inForce })),
        "a page of plans": await readSeconds(() => listPlans({})),
        "Compare of one departure": await compareSeconds({ date: FIRST_DAY }),
        "railquota export": await commandSeconds(["export", "--output", bench.pathOf("quotas.csv")], url),
        "railquota plan --publish of one date": await commandSeconds(
          ["plan", "--from", FIRST_DAY, "--rule", "cel", "--publish"],
          url,
        ),
      };
    }),
  );
}
