import { copyRows } from "@/lib/server/db/copy";
import { transaction } from "@/lib/server/db/database";
import { listEvents } from "@/lib/server/forecasts/event-operations";
import { addDays, datesFrom } from "@/lib/service-date";
import { commandSeconds, compareSeconds, growthOf, readSeconds } from "./growth";
import { numbered, somePassengers, syntheticFleet, writeTable } from "./synthetic-files";
import { FIRST_DAY, settle, timeRun, withRailway } from "./synthetic-railway";

const TRAINS = 50;
const HISTORY_DAYS = 182;

/** Twenty kinds of event over eight years. Nine in ten are one train's own. */
function eventsOf(count) {
  return numbered(count).map((number) => {
    const date = addDays(FIRST_DAY, ((number * 7919) % 2920) - 2555);
    const trainId = number % 10 === 0 ? null : 1 + (number % TRAINS);
    return { name: `Fair ${number % 20}`, first: date, last: date, trainId };
  });
}

export default function run(bench) {
  const demand = writeTable(
    bench,
    "demand.csv",
    "train,origin,destination,date,passengers",
    datesFrom(addDays(FIRST_DAY, -HISTORY_DAYS), HISTORY_DAYS).flatMap((date, day) =>
      syntheticFleet({ trains: TRAINS, stops: 4 }).byTicket(
        (random) => `${date},${somePassengers(random) + (day % 7)}`,
      ),
    ),
  );
  return growthOf(500, (count) =>
    withRailway(bench, { trains: TRAINS, stops: 8, days: HISTORY_DAYS }, async (url) => {
      const events = eventsOf(count);
      await transaction((tx) => copyRows(tx, "Event", events));
      await settle();
      if ((await listEvents({})).total !== count) throw new Error("Some events are missing");
      const file = writeTable(
        bench,
        "events.csv",
        "name,first,last,train",
        events.map(
          ({ name, first, last, trainId }) => `${name},${first},${last},${trainId ? `IC ${trainId}` : ""}`,
        ),
      );
      return {
        "railquota forecast": await commandSeconds([
          "forecast",
          "--demand",
          demand,
          "--from",
          FIRST_DAY,
          "--events",
          file,
        ]),
        "a run": (await timeRun(url, 1, { to: addDays(FIRST_DAY, 27), rule: "cp" })).seconds,
        "a page of events": await readSeconds(() => listEvents({})),
        "Compare of one departure": await compareSeconds({ date: FIRST_DAY }),
      };
    }),
  );
}
