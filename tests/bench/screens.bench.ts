import { setTimeout as sleep } from "node:timers/promises";
import { addDays } from "@/lib/service-date";
import { startApplication } from "../support/application";
import { median, scaled, secondsOf } from "./harness";
import { FIRST_DAY, runToEnd, withRailway } from "./synthetic-railway";

const TRAINS = scaled(2000);
const USERS = 20;

/** Milliseconds for each of the requests that some users make, each asking again as soon as they have an answer. */
async function latencies(users, each, request) {
  const times = [];
  const user = async (_, index) => {
    for (let turn = 0; turn < each; turn++)
      times.push(1000 * (await secondsOf(() => request(index * each + turn))));
  };
  await Promise.all(Array.from({ length: users }, user));
  return times.sort((a, b) => a - b);
}

function largeProblem() {
  const indexes = Array.from({ length: 1500 }, (_, index) => index + 1);
  return {
    capacities: indexes,
    demands: indexes,
    packages: indexes.map((row) => indexes.map((good) => Number((row * good) % 7 < 3))),
  };
}

async function longestWaitDuring(app, request) {
  let [isOver, longest] = [false, 0];
  const heavy = request().finally(() => (isOver = true));
  const seconds = await secondsOf(async () => {
    while (!isOver) longest = Math.max(longest, await secondsOf(() => app.api("GET", "/session")));
  });
  await heavy;
  return { ms: 1000 * seconds, longestWaitMs: 1000 * longest };
}

/** The running application with a large fleet: Compare under load, and the fleet screen. */
export default function run(bench) {
  return withRailway(bench, { trains: TRAINS, days: 28 }, async (url) => {
    const app = await startApplication(bench.pathOf("app"), { DATABASE_URL: url, RAILQUOTA_LOG: "error" });
    try {
      const compare = (index) => app.api("POST", "/compare", { trainId: 1 + (index % TRAINS) });
      await latencies(USERS, 10, compare);
      const [alone, together] = [await latencies(1, 30, compare), await latencies(USERS, 10, compare)];
      const heavy = await longestWaitDuring(app, () => app.api("POST", "/solve?rule=cel", largeProblem()));
      let isOver = false;
      const batch = runToEnd({ to: addDays(FIRST_DAY, 27), rule: "cp" }).finally(() => (isOver = true));
      await sleep(2000);
      const busy = await latencies(USERS, 10, compare);
      if (isOver) throw new Error("The batch ended before the users did");
      await app.api("POST", `/runs/${await batch}/publish`);

      const fleet = () => app.api("GET", `/fleet?from=${FIRST_DAY}`);
      const refreshing = await secondsOf(async () => {
        const { jobId } = await app.api("POST", "/fleet/refresh", { from: FIRST_DAY });
        while ((await app.api("GET", `/jobs/${jobId}`)).status !== "done") await sleep(250);
      });
      const { pending, attention } = await fleet();
      if (pending + attention["no-plan"] > 0) throw new Error("The fleet is not complete");
      return {
        "Compare, one user, ms": median(alone),
        "20 users, median ms": median(together),
        "20 users in a batch, median ms": median(busy),
        "20 users in a batch, 95th percentile ms": busy[Math.floor(0.95 * busy.length)],
        "a 5 MB problem, ms": heavy.ms,
        "longest wait of another request meanwhile, ms": heavy.longestWaitMs,
        trains: TRAINS,
        "fleet, all loads from scratch, s": refreshing,
        "fleet, a look, ms": median(await latencies(1, 7, fleet)),
      };
    } finally {
      await app.stop();
    }
  });
}
