import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { promisify } from "node:util";
import { stopTimes } from "@/lib/rail/network/stop-times";
import { connect } from "@/lib/server/connect";
import { copyRows } from "@/lib/server/db/copy";
import { disconnect, store, transaction } from "@/lib/server/db/database";
import { MEMORY_LIMIT_MB } from "@/lib/server/http/threads";
import { storeTrains } from "@/lib/server/imports/store-trains";
import { startDay } from "@/lib/server/in-force/start-day";
import { loadTrain } from "@/lib/server/network/trains";
import { getNetwork, getStretch, listNetworkRows } from "@/lib/server/operations";
import { refreshTrain } from "@/lib/server/standings/refresh-standings";
import { addDays } from "@/lib/service-date";
import { today } from "../support/today";
import { labelled, median, scaled, secondsOf } from "./harness";
import { numbered } from "./synthetic-files";
import { CLASSES, settle, withRailway } from "./synthetic-railway";

const FLEETS = [scaled(200), scaled(2000)];
const TRAINS_A_LINE = 20;
const SERVICE_MINUTES = 15 * 60;
/** On the trains' usual seats, so that some are full and their neighbours are not. */
const SEAT_FACTORS = [0.8, 1.3, 0.9, 1.1];
const TURNS = 3;

/** Only the first line's standings are worked out. The other lines have their own stations, and copies of those. */
async function spreadOverLines(trains, perLine) {
  const { stops: first } = await loadTrain(store(), 1);
  const lines = numbered(trains / perLine).map((line) =>
    line === 1
      ? first
      : first.map((stop) => ({ ...stop, station: randomUUID(), name: `${stop.name}, line ${line}` })),
  );
  const specs = numbered(trains).map((number) => {
    const stops = lines[Math.floor((number - 1) / perLine)];
    const start = 300 + Math.round((((number - 1) % perLine) * SERVICE_MINUTES) / perLine);
    const factor = SEAT_FACTORS[(number - 1) % SEAT_FACTORS.length];
    return {
      name: `IC ${number}`,
      stops,
      times: stopTimes(
        stops,
        stops.map((_, position) => start + 12 * position),
      ),
      classes: CLASSES.map(({ name, seats }) => ({
        name,
        seats: Array(stops.length - 1).fill(Math.round(factor * seats)),
      })),
    };
  });
  await transaction(async (tx) => {
    await copyRows(
      tx,
      "Station",
      lines
        .slice(1)
        .flat()
        .map(({ station, name }) => ({ id: station, name })),
    );
    await storeTrains(
      tx,
      (await tx.db.import.create({ data: { name: "Lines", kind: "stops", report: {} } })).id,
      specs,
    );
  });
  await startDay();
  const seconds = await secondsOf(async () => {
    for (const id of numbered(TRAINS_A_LINE)) await refreshTrain(id, [], true);
  });
  const classCount = TRAINS_A_LINE * CLASSES.length;
  await store().sql.query(
    `INSERT INTO "Standing" SELECT copy.* FROM "TrainClass" c JOIN "Train" t ON t.id = c."trainId" JOIN "Route" r ON r.id = t."routeId"
       JOIN "Standing" s ON s."classId" = (c.id - 1) % ${classCount} + 1 AND s.date <= '${addDays(today(), 2)}',
       json_populate_record(s, json_build_object('classId', c.id, 'revisionId', r."revisionId")) copy WHERE c.id > ${classCount};
     DELETE FROM "Touched"`,
  );
  await settle();
  return seconds / TRAINS_A_LINE;
}

/** Runs in a process of its own with a server thread's memory limit, so that its memory is Network's alone. Each turn has another window, so none reuses an answer. */
export async function probe(url) {
  connect(url);
  const from = addDays(today(), 1);
  const times = [];
  let network;
  for (let turn = 0; turn <= TURNS; turn++) {
    const input = { from, within: 120 + turn };
    times.push(
      await secondsOf(async () => {
        network = await getNetwork(input);
        await listNetworkRows(input);
        await getStretch({ date: from });
      }),
    );
  }
  await disconnect();
  if (network.pending > 0 || network.total.couldMove === 0) throw new Error("The network is not complete");
  const { refused, couldMove } = network.total;
  const peakMB = process.resourceUsage().maxRSS / 1024;
  console.log(
    JSON.stringify({ seconds: median(times.slice(1)), "peak MB": peakMB, refused, "could move": couldMove }),
  );
}

async function measure(bench, trains, perLine) {
  const [url, standingSeconds] = await withRailway(
    bench,
    { trains: TRAINS_A_LINE, days: 56, firstDay: today() },
    async (own) => [own, await spreadOverLines(trains, perLine)],
  );
  const script = `(await import(${JSON.stringify(import.meta.url)})).probe(${JSON.stringify(url)})`;
  const { stdout } = await promisify(execFile)(process.execPath, [
    `--max-old-space-size=${MEMORY_LIMIT_MB}`,
    "--input-type=module",
    "-e",
    script,
  ]);
  return { ...JSON.parse(stdout), "a train's 56 standings, s": standingSeconds };
}

/** All that the screen reads for a day, on lines of 20 trains, and with as many as 200 on each. */
export default async function run(bench) {
  const figures = {};
  for (const perLine of [TRAINS_A_LINE, FLEETS[0]]) {
    const [small, large] = [
      await measure(bench, FLEETS[0], perLine),
      await measure(bench, FLEETS[1], perLine),
    ];
    Object.assign(
      figures,
      labelled(`${perLine} a line, ${FLEETS[0]} trains`, small),
      labelled(`${perLine} a line, ${FLEETS[1]} trains`, large),
    );
    figures[`${perLine} a line, large / small`] = large.seconds / small.seconds;
  }
  return figures;
}
