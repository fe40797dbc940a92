import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { sum } from "@/lib/collections";
import { tallyBookings } from "@/lib/demand/bookings/tally-bookings";
import { segmentLoads, ticketsOf } from "@/lib/rail/network/tickets";
import { installQueue } from "@/lib/runtime/job-queue";
import { migrate } from "@/lib/runtime/migrate";
import { withClient } from "@/lib/runtime/open-database";
import { connect } from "@/lib/server/connect";
import { copyRows } from "@/lib/server/db/copy";
import { disconnect, store, transaction } from "@/lib/server/db/database";
import { DemandWriter } from "@/lib/server/demand/demand-writer";
import { storeFares } from "@/lib/server/fares/fares";
import { storeTrains } from "@/lib/server/imports/store-trains";
import { loadTrains } from "@/lib/server/network/trains";
import { deleteRun, publishRun } from "@/lib/server/runs/finish-run";
import { loadRun } from "@/lib/server/runs/run-state";
import { startRun } from "@/lib/server/runs/start-run";
import { addDays, datesFrom } from "@/lib/service-date";
import { seededRandom } from "@/lib/statistics/random";
import { secondsOf, startMeasured } from "./harness";

export const FIRST_DAY = "2030-01-01";
export const CLASSES = [
  { name: "Standard", seats: 600 },
  { name: "First", seats: 120 },
];
const WEEK = [1, 0.85, 0.85, 0.95, 1.3, 0.9, 1.2];
/** The other trains have copies of these trains' histories, which is much quicker to store. */
export const DISTINCT_TRAINS = 5;

/**
 * Runs `use` connected to a railway of two-class trains whose usual peak load is 130% of their seats. Its `days` of
 * history end on the eve of `firstDay`, and with `isLogged` they say when each passenger booked.
 */
export async function withRailway(bench, size, use) {
  const url = await bench.newDatabase();
  await withClient(url, (client) => migrate(client).then(() => installQueue(client, url)));
  connect(url);
  try {
    await transaction((tx) => build(tx, size));
    await settle();
    return await use(url);
  } finally {
    await disconnect();
  }
}

/** Does now what Postgres would otherwise do in the middle of a measurement. */
export async function settle() {
  await store().sql.query("VACUUM ANALYZE");
  await store().sql.query("CHECKPOINT");
}

async function build(
  tx,
  { trains: trainCount, stops: stopCount = 24, days, firstDay = FIRST_DAY, isLogged },
) {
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
          ...(isLogged && bookingDatesOf(date, counts, random)),
          pairs: new Map(
            counts.map((passengers, ticket) => [ticket, { passengers, waitlisted: 0, soldOut: false }]),
          ),
        };
      };
      await writer.write(datesFrom(addDays(firstDay, -days), days).map(dayOf));
    }
  }
  await tx.sql.query(
    `INSERT INTO "Demand" ("classId", date, "importId", "revisionId", origins, destinations, passengers, waitlisted, "soldOut", "bookedAhead", log, total)
     SELECT c.id, date, "importId", "revisionId", origins, destinations, passengers, waitlisted, "soldOut", "bookedAhead", log, total
     FROM "TrainClass" c JOIN "Demand" ON "classId" = (c.id - 1) % $1 + 1 WHERE c.id > $1 ORDER BY 1, 2`,
    [DISTINCT_TRAINS * CLASSES.length],
  );
}

/** Half of the passengers book in the last week. */
export function daysAheadOfBooking(random) {
  return Math.min(90, Math.floor(-10 * Math.log(1 - random())));
}

function bookingDatesOf(date, counts, random) {
  const entries = counts.flatMap((count, ticket) =>
    Array.from({ length: count }, () => ({
      ticket,
      passengers: 1,
      waitlisted: 0,
      daysAhead: daysAheadOfBooking(random),
    })),
  );
  const { bookedAhead, log } = tallyBookings(date, counts.length, entries);
  return { bookedAhead, log };
}

export async function runToEnd(request) {
  const { id } = await startRun({ from: FIRST_DAY, ...request });
  while ((await loadRun(store(), id)).status === "running") await sleep(100);
  return id;
}

/** Times a run on real worker processes, after a small one that warms them up. */
export async function timeRun(url, workerCount, request) {
  const workers = Array.from({ length: workerCount }, () => startMeasured(["worker"], url));
  await deleteRun({ id: await runToEnd({ ...request, trainIds: [1] }) });
  let id;
  const seconds = await secondsOf(async () => (id = await runToEnd(request)));
  const usages = await Promise.all(workers.map(({ child, usage }) => (child.kill(), usage)));
  return {
    id,
    seconds,
    cpuSeconds: sum(usages.map(({ cpuSeconds }) => cpuSeconds)),
    peakMB: Math.max(...usages.map(({ peakMB }) => peakMB)),
  };
}

export async function publishPlans(url, request) {
  await publishRun({ id: (await timeRun(url, 2, request)).id });
  await settle();
}
