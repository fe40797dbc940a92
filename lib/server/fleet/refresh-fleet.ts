import { fleetSchema } from "@/lib/schemas/fleet";
import { startedJobResult } from "@/lib/schemas/results/jobs";
import { store, transaction } from "../db/database";
import { loadClock } from "../db/load-clock";
import { startDay } from "../in-force/start-day";
import { findTrains } from "../network/find-trains";
import { command } from "../operation/operation";
import { enqueue } from "../queue/queue";
import type { JobRun } from "../queue/run-job";
import { refreshTrain } from "../standings/refresh-standings";
import { datesOfWindow, fleetDays } from "./fleet-days";

export const refreshFleet = command({
  summary: "Start a job that works out the fleet's pending figures, from this page on",
  role: "viewer",
  unaudited: true,
  input: fleetSchema,
  result: startedJobResult,
  run: (input, tx) => enqueue(tx, "outlook", input),
});

/** Each train is stored as it is done, so a cancelled job loses nothing. */
export async function refreshFleetPart(stored: unknown, job: JobRun): Promise<object> {
  const input = fleetSchema.parse(stored);
  await startDay();
  const ids = (await findTrains(store(), input.search, input)).map(({ id }) => id);
  const dates = datesOfWindow(input, (await loadClock(store())).today);
  const all = await transaction((tx) => fleetDays(tx, dates), { snapshot: true });
  const rows = new Map(all.map((row) => [row.id, row]));
  const start = input.attention ? 0 : (input.page - 1) * input.pageSize;
  const pending = [...ids.slice(start), ...ids.slice(0, start)].filter((id) => rows.get(id)?.isPending);
  for (const [done, id] of pending.entries()) {
    job.progress(done / pending.length);
    await refreshTrain(id, dates, true);
  }
  return { trains: pending.length };
}
