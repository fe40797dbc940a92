import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { segmentLoads, ticketsOf } from "@/lib/rail/network/tickets";
import { migrate } from "@/lib/runtime/migrate";
import { withClient } from "@/lib/runtime/open-database";
import { copyRows } from "@/lib/server/db/copy";
import { connect, disconnect, store, transaction } from "@/lib/server/db/database";
import { DemandWriter } from "@/lib/server/demand/demand-writer";
import { storeFares } from "@/lib/server/fares/fares";
import { storeTrains } from "@/lib/server/imports/store-trains";
import { loadTrains } from "@/lib/server/network/trains";
import { loadRun } from "@/lib/server/runs/run-state";
import { startRun } from "@/lib/server/runs/start-run";
import { addDays, datesFrom } from "@/lib/service-date";
import { seededRandom } from "@/lib/statistics/random";
import { secondsOf, startMeasured } from "./harness";

export const FIRST_DAY = "2030-01-01";
const CLASSES = [
  { name: "Standard", seats: 600 },
  { name: "First", seats: 120 },
];
const WEEK = [1, 0.85, 0.85, 0.95, 1.3, 0.9, 1.2];
/** The other trains have copies of these trains' histories, which is much quicker to store. */
const DISTINCT_TRAINS = 5;

/** Runs `use` connected to a railway of two-class trains whose usual peak load is 130% of their seats. */
export async function withRailway(bench, { trains, stops = 24, days }, use) {
  const url = await bench.newDatabase();
  await withClient(url, (client) => migrate(client));
  connect(url);
  try {
    await transaction((tx) => build(tx, trains, stops, days));
    await store().sql.query("VACUUM ANALYZE");
    await store().sql.query("CHECKPOINT");
    return await use(url);
  } finally {
    await disconnect();
  }
}

async function build(tx, trainCount, stopCount, days) {
  const random = seededRandom(1);
  const stops = Array.from({ length: stopCount }, (_, index) => ({
    station: randomUUID(),
    name: `Station ${index + 1}`,
    code: null,
    km: 30 * index,
    boarding: true,
    alighting: true,
  }));
  const tickets = ticketsOf(stops);
  const { id: importId } = await tx.db.import.create({
    data: { name: "Synthetic", kind: "demand", report: { changes: [] } },
  });
  await copyRows(
    tx,
    "Station",
    stops.map(({ station, name }) => ({ id: station, name })),
  );
  const classes = CLASSES.map(({ name, seats }) => ({ name, seats: Array(stopCount - 1).fill(seats) }));
  await storeTrains(
    tx,
    importId,
    Array.from({ length: trainCount }, (_, index) => ({ name: `IC ${index + 1}`, stops, classes })),
  );
  const distinct = (await loadTrains(tx)).slice(0, DISTINCT_TRAINS);
  const fares = tickets.map(({ from, to }) => ({
    train: "",
    className: "",
    origin: stops[from].station,
    destination: stops[to].station,
    amount: ((5 + 7 * (to - from) ** 0.9) * (0.9 + 0.2 * random())).toFixed(2),
  }));
  await storeFares(tx, importId, fares, distinct);

  const writer = new DemandWriter(tx, distinct, importId);
  for (const train of distinct.keys()) {
    const sizes = stops.map(() => 0.3 + 3 * random() ** 2);
    const pulls = tickets.map(({ from, to }) => (sizes[from] * sizes[to]) / Math.sqrt(to - from));
    const peak = Math.max(...segmentLoads(stopCount - 1, tickets, pulls));
    for (const [classIndex, { seats }] of CLASSES.entries()) {
      const dayOf = (date, day) => {
        const counts = pulls.map((pull) =>
          Math.floor(((1.3 * seats * pull) / peak) * WEEK[day % 7] * (0.5 + random()) + random()),
        );
        return {
          train,
          classIndex,
          date,
          pairs: new Map(
            counts.map((passengers, ticket) => [ticket, { passengers, waitlisted: 0, soldOut: false }]),
          ),
        };
      };
      await writer.write(datesFrom(addDays(FIRST_DAY, -days), days).map(dayOf));
    }
  }
  await tx.sql.query(
    `INSERT INTO "Demand" ("classId", date, "importId", "revisionId", origins, destinations, passengers, waitlisted, "soldOut", total)
     SELECT c.id, date, "importId", "revisionId", origins, destinations, passengers, waitlisted, "soldOut", total
     FROM "TrainClass" c JOIN "Demand" ON "classId" = (c.id - 1) % $1 + 1 WHERE c.id > $1 ORDER BY 1, 2`,
    [DISTINCT_TRAINS * CLASSES.length],
  );
}

export async function runToEnd(request) {
  const { id } = await startRun({ from: FIRST_DAY, ...request });
  while ((await loadRun(store(), id)).status === "running") await sleep(250);
  return id;
}

/** Times a run on real worker processes, after a small one that warms them up. */
export async function timeRun(url, workerCount, request) {
  const workers = Array.from({ length: workerCount }, () => startMeasured(["worker"], url));
  await runToEnd({ ...request, search: "IC 10" });
  let id;
  const seconds = await secondsOf(async () => (id = await runToEnd(request)));
  const usages = await Promise.all(workers.map(({ child, usage }) => (child.kill(), usage)));
  return { id, seconds, peakMB: Math.max(...usages.map(({ peakMB }) => peakMB)) };
}
