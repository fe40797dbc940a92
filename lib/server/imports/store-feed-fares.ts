import { entryOf, groupBy } from "@/lib/collections";
import type { FeedTrain, Timetable } from "@/lib/files/gtfs/read-feed";
import type { Fare } from "@/lib/rail/network/fares";
import { stationsOf } from "@/lib/rail/network/line";
import { pairKey } from "@/lib/rail/network/tickets";
import type { TrainSpec } from "@/lib/rail/network/train";
import { select, type Transaction } from "../db/database";
import { storeFares } from "../fares/fares";
import type { Change } from "../import-log/report";
import { loadTrains } from "../network/trains";

/** Stores a feed's fares under its trains' stored names. Where `foreign` trains call too, none is given for all trains. */
export async function storeFeedFares(
  tx: Transaction,
  importId: number,
  { trains, fares }: Timetable,
  names: Map<FeedTrain, string>,
  foreign: readonly TrainSpec[],
): Promise<Change> {
  const storedNames = new Map(trains.map((train) => [train.name, names.get(train)!]));
  const shared = new Set(foreign.flatMap(({ stops }) => stationsOf(stops)));
  const earlier = await select<Pick<Fare, "train" | "origin" | "destination">>(
    tx,
    `SELECT DISTINCT t.name AS train, f."originId" AS origin, f."destinationId" AS destination
     FROM "Fare" f JOIN "Train" t ON t.id = f."trainId" JOIN "Import" i ON i.id = f."importId" WHERE i.kind = 'gtfs' AND t.name = ANY($1)`,
    [[...names.values()]],
  );
  const earlierByPair = groupBy(earlier, ({ origin, destination }) => pairKey(origin, destination));

  const calling = new Map<string, Set<FeedTrain>>();
  for (const train of trains)
    for (const { station } of train.stops) entryOf(calling, station, () => new Set()).add(train);
  const own = fares.flatMap((fare) => {
    if (fare.train !== "") return { ...fare, train: storedNames.get(fare.train)! };
    const { origin, destination } = fare;
    if (shared.has(origin) && shared.has(destination))
      return [...(calling.get(origin) ?? [])]
        .filter((train) => calling.get(destination)?.has(train))
        .map((train) => ({ ...fare, train: names.get(train)! }));
    // A train's own fare from an earlier version would otherwise hide the new one.
    const hidden = earlierByPair.get(pairKey(origin, destination)) ?? [];
    return [fare, ...hidden.map(({ train }) => ({ ...fare, train }))];
  });
  return storeFares(tx, importId, own, await loadTrains(tx));
}
