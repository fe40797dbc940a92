import { setTimeout as sleep } from "node:timers/promises";
import { compare } from "@/lib/server/compare/compare";
import { getToday } from "@/lib/server/desk/get-today";
import { getFleet } from "@/lib/server/fleet/get-fleet";
import { refreshFleet } from "@/lib/server/fleet/refresh-fleet";
import { getJob } from "@/lib/server/queue/job-operations";
import { addDays, today } from "@/lib/service-date";
import { leastSeconds, scaled, startMeasured } from "./harness";
import { sellTickets } from "./synthetic-bookings";
import { publishPlans, settle, withRailway } from "./synthetic-railway";

const DAYS = 14;
const FLEETS = [20, scaled(2000)];

async function refreshLoads(url) {
  const worker = startMeasured(["worker"], url);
  const { jobId } = await refreshFleet({ days: DAYS });
  while (["queued", "running"].includes((await getJob({ id: jobId })).status)) await sleep(250);
  worker.child.kill();
  await worker.usage;
  if ((await getFleet({ days: DAYS })).pending > 0) throw new Error("The fleet is not complete");
}

/** Every departure of the next two weeks has a plan in force, and has sold more since it was made. */
async function measure(url) {
  await sellTickets(DAYS, 3);
  await publishPlans(url, { from: today(), to: addDays(today(), DAYS - 1), rule: "revenue" });
  await sellTickets(DAYS);
  await refreshLoads(url);
  await settle();
  const scenario = { trainId: 1, date: addDays(today(), 5) };
  if ((await getToday({})).items.length === 0) throw new Error("Today has nothing to show");
  if (!(await compare(scenario)).source.bookings) throw new Error("Compare saw no bookings");
  return {
    Today: await leastSeconds(30, () => getToday({})),
    Compare: await leastSeconds(100, () => compare(scenario)),
  };
}

/** Today and Compare with a small and a large fleet on sale. */
export default async function run(bench) {
  const times = [];
  for (const trains of FLEETS)
    times.push(await withRailway(bench, { trains, days: 91, firstDay: today() }, measure));
  const figures = {};
  for (const screen of ["Today", "Compare"]) {
    FLEETS.forEach(
      (trains, size) => (figures[`${screen}, ${trains} trains, ms`] = 1000 * times[size][screen]),
    );
    figures[`${screen}, large / small`] = times[1][screen] / times[0][screen];
  }
  return figures;
}
