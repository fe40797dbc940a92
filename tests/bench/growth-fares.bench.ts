import { getFares, saveFares } from "@/lib/server/operations";
import { addDays } from "@/lib/service-date";
import { commandSeconds, compareSeconds, growthOf } from "./growth";
import { requireValue, secondsOf } from "./harness";
import { writeFleet } from "./synthetic-files";
import { FIRST_DAY, settle, timeRun, withRailway } from "./synthetic-railway";

/** Trains that share their stations, each with 276 fares of its own. */
export default function run(bench) {
  return growthOf(40, (trains) =>
    withRailway(bench, { trains, days: 14 }, async (url) => {
      const { stops, demand, fares } = writeFleet(bench, { trains });
      const importing = await commandSeconds(["import", fares], url);
      await requireValue(url, `SELECT count(*) FROM "Fare" WHERE "trainId" IS NOT NULL`, 276 * trains);
      await settle();
      const { fares: stored } = await getFares({ trainId: 1 });
      return {
        "railquota import": importing,
        "railquota allocate": await commandSeconds([
          ...["allocate", "--stops", stops, "--demand", demand],
          ...["--fares", fares, "--rule", "revenue"],
        ]),
        "a run": (await timeRun(url, 1, { to: addDays(FIRST_DAY, 1), rule: "revenue" })).seconds,
        "Compare of one train": await compareSeconds(),
        "editing one train's": await secondsOf(() => saveFares({ trainId: 1, fares: stored.map(() => "9") })),
      };
    }),
  );
}
