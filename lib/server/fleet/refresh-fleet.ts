import { fleetSchema } from "@/lib/schemas/fleet";
import { startedJobResult } from "@/lib/schemas/results/jobs";
import { store, transaction } from "../db/database";
import { findTrains } from "../network/find-trains";
import { loadTrains } from "../network/trains";
import { command } from "../operation/operation";
import { enqueue } from "../queue/queue";
import type { JobRun } from "../queue/run-job";
import { fleetDays, windowOf } from "./fleet-days";
import { outlooksOf } from "./outlook";
import { storeOutlook } from "./stored-outlooks";

export const refreshFleet = command({
  summary: "Start a job that works out the fleet's pending figures, from this page on",
  role: "viewer",
  unaudited: true,
  input: fleetSchema,
  result: startedJobResult,
  run: (input, tx) => enqueue(tx, "outlook", input),
});

/** Each train is stored as it is done, so a cancelled job loses nothing. */
export async function refreshOutlooks(stored: unknown, job: JobRun): Promise<object> {
  const input = fleetSchema.parse(stored);
  const window = windowOf(input);
  const ids = (await findTrains(store(), input.search)).map(({ id }) => id);
  const all = await transaction((tx) => fleetDays(tx, window), { snapshot: true });
  const rows = new Map(all.map((row) => [row.id, row]));
  const start = input.attention ? 0 : (input.page - 1) * input.pageSize;
  const pending = [...ids.slice(start), ...ids.slice(0, start)].filter((id) => rows.get(id)?.isPending);
  for (const [done, id] of pending.entries()) {
    job.progress(done / pending.length);
    const worked = await transaction(
      async (tx) => {
        const [train] = await loadTrains(tx, [id]);
        return train && { train, outlooks: await outlooksOf(tx, train, window.months) };
      },
      { snapshot: true },
    );
    if (!worked) continue;
    const { inputsVersion } = worked.train;
    for (const [place, outlook] of worked.outlooks.entries())
      await storeOutlook(store(), id, window.months[place]!, { ...outlook, inputsVersion });
  }
  return { trains: pending.length };
}
