import { groupBy } from "@/lib/collections";
import type { FeedTrain, Timetable } from "@/lib/files/gtfs/read-feed";
import { nameKey } from "@/lib/rail/network/name-key";
import type { Store } from "../db/database";
import type { TimetabledTrain } from "../network/timetables";
import type { TrainSource } from "../network/train-source";
import { likeness, stopsKey, storedNumber } from "./match-feed-trains";

/**
 * Release 0.1.0 did not note a train's feed, so the import that added it stands for that. These are its trains that the
 * feed has lost, with a source like the `model`, so that they are known if they return.
 */
export async function goneWithoutSource(
  { db }: Store,
  { trains, unusedNumbers }: Timetable,
  stored: readonly TimetabledTrain[],
  matches: Map<FeedTrain, TimetabledTrain>,
  model: TrainSource,
): Promise<TimetabledTrain[]> {
  const unclaimed = new Map(stored.filter(({ source }) => !source).map((train) => [train.id, train]));
  if (unclaimed.size === 0) return [];
  const changes = await db.trainChange.findMany({
    where: { import: { kind: "gtfs" } },
    select: { importId: true, trainId: true },
    orderBy: { importId: "desc" },
  });
  const firstImports = new Map(changes.map(({ trainId, importId }) => [trainId, importId]));
  const successors = new Map([...matches].map(([train, old]) => [old, train]));
  // A stored train with the stops of a new one may be that train, under the planner's own name.
  const newStops = new Set(trains.filter((train) => !matches.has(train)).map(stopsKey));

  const byImport = groupBy(unclaimed.values(), ({ id }) => firstImports.get(id));
  byImport.delete(undefined);
  return [...byImport.values()]
    .filter((olds) => {
      const common = olds.filter((old) => successors.has(old) && likeness(successors.get(old)!, old) > 0);
      return common.length >= Math.min(olds.length, trains.length) / 2;
    })
    .flat()
    .filter(
      (old) =>
        !successors.has(old) &&
        !unusedNumbers.has(nameKey(storedNumber(old))) &&
        !newStops.has(stopsKey(old)),
    )
    .map((old) => ({
      ...old,
      source: { ...model, routeId: "", tripIds: [], number: storedNumber(old), name: old.name },
    }));
}
