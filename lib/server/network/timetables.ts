import { NotFoundError } from "@/lib/errors";
import type { StopTime } from "@/lib/rail/network/stop-times";
import { select, type Store } from "../db/database";
import { stopTimesSchema, trainSourceSchema, type TrainSource } from "./train-source";
import { loadTrains, type StoredTrain } from "./trains";

export interface TimetabledTrain extends StoredTrain {
  times?: StopTime[];
  source?: TrainSource;
}

/** These trains, or all, with their times and their place in a feed. */
export async function loadTimetabledTrains(
  store: Store,
  ids?: readonly number[],
): Promise<TimetabledTrain[]> {
  const rows = await select<{ id: number; times: unknown; source: unknown }>(
    store,
    `SELECT id, times, "feedEntry" AS source FROM "Train" WHERE (times IS NOT NULL OR "feedEntry" IS NOT NULL) AND ($1::int[] IS NULL OR id = ANY($1))`,
    [ids],
  );
  const byId = new Map(rows.map((row) => [row.id, row]));
  return (await loadTrains(store, ids)).map((train) => ({
    ...train,
    times: stopTimesSchema.optional().parse(byId.get(train.id)?.times ?? undefined),
    source: trainSourceSchema.optional().parse(byId.get(train.id)?.source ?? undefined),
  }));
}

export async function loadTimetabledTrain(store: Store, id: number): Promise<TimetabledTrain> {
  const [train] = await loadTimetabledTrains(store, [id]);
  if (!train) throw new NotFoundError("train");
  return train;
}
