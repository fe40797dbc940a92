import { writeFileSync } from "node:fs";
import { listDateLimits, saveDateLimits } from "@/lib/server/departures/date-limit-operations";
import { addDays, datesFrom } from "@/lib/service-date";
import { commandSeconds, compareSeconds, growthOf, readSeconds } from "./growth";
import { requireValue, secondsOf } from "./harness";
import { numbered, writeFleet } from "./synthetic-files";
import { FIRST_DAY, timeRun, withRailway } from "./synthetic-railway";

const TRAINS = 10;
const STOPS = 60;

/** A most for each of some tickets. */
function ticketLimitsOf(count) {
  const stations = numbered(STOPS).map((stop) => `Station ${stop}`);
  return stations
    .flatMap((origin, from) =>
      stations.slice(from + 1).map((destination) => ({ origin, destination, max: 3 })),
    )
    .slice(0, count);
}

function onTickets(bench, count) {
  return withRailway(bench, { trains: TRAINS, stops: STOPS, days: 14 }, async (url) => {
    const { stops, demand } = writeFleet(bench, { trains: TRAINS, stops: STOPS });
    const settings = { ticketLimits: ticketLimitsOf(count) };
    writeFileSync(bench.pathOf("settings.json"), JSON.stringify(settings));
    return {
      "tickets: railquota allocate": await commandSeconds([
        ...["allocate", "--stops", stops, "--demand", demand],
        ...["--rule", "cea", "--settings", bench.pathOf("settings.json")],
      ]),
      "tickets: Compare": await compareSeconds({ settings }),
      "tickets: a run": (await timeRun(url, 1, { to: addDays(FIRST_DAY, 27), rule: "cp", settings })).seconds,
    };
  });
}

function onDates(bench, days) {
  return withRailway(bench, { trains: 1, days: 14 }, async (url) => {
    const settings = { ticketLimits: ticketLimitsOf(20) };
    const saving = await secondsOf(async () => {
      for (const date of datesFrom(FIRST_DAY, days)) await saveDateLimits({ trainId: 1, date, settings });
    });
    await requireValue(url, `SELECT count(*) FROM "DateLimits"`, days);
    return {
      "dates: saving each": saving,
      "dates: listing them": await readSeconds(() => listDateLimits({ trainId: 1 })),
      "dates: Compare of one": await compareSeconds({ date: FIRST_DAY }),
      "dates: railquota plan --publish": await commandSeconds(
        ["plan", "--from", FIRST_DAY, "--days", `${days}`, "--rule", "cp", "--publish"],
        url,
      ),
    };
  });
}

/** Limits on more tickets of a 60-stop train, and limits on more dates. */
export default async function run(bench) {
  return {
    ...(await growthOf(170, (count) => onTickets(bench, count))),
    ...(await growthOf(36, (days) => onDates(bench, days))),
  };
}
