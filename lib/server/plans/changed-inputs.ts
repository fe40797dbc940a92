import { isDeepStrictEqual } from "node:util";
import { entryOf, unique } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import type { Departure } from "@/lib/rail/line";
import { loadDeparture } from "../compare/load-departure";
import type { Store } from "../database";
import { stopsHash } from "../network/revisions";
import { loadTrains } from "../network/trains";
import type { StoredPlan } from "./stored-plan";

export type ChangedInput = "train" | "stops" | "seats" | "demand" | "fares";

/** For each plan, the inputs that would differ if it were made again today. */
export async function changedInputs(store: Store, plans: readonly StoredPlan[]): Promise<ChangedInput[][]> {
  const trains = await loadTrains(store, unique(plans.flatMap(({ trainId }) => trainId ?? [])));
  const departures = new Map<string, Promise<Departure>>();
  async function changesOf({ trainId, classId, source, departure }: StoredPlan): Promise<ChangedInput[]> {
    const train = trains.find(({ id }) => id === trainId);
    if (!train) return ["train"];
    if (stopsHash(train.stops) !== stopsHash(departure.stops)) return ["stops"];
    try {
      const load = async (): Promise<Departure> =>
        (
          await loadDeparture(
            store,
            train,
            train.classes.find(({ id }) => id === classId)!,
            source,
          )
        ).departure;
      const today = await entryOf(departures, JSON.stringify([classId, source]), load);
      return (["seats", "demand", "fares"] as const).filter(
        (input) => !isDeepStrictEqual(today[input], departure[input]),
      );
    } catch (error) {
      if (error instanceof InputError) return [error.details.fields?.seats ? "seats" : "demand"];
      throw error;
    }
  }
  const changes = [];
  for (const plan of plans) changes.push(await changesOf(plan));
  return changes;
}
