import { isDeepStrictEqual } from "node:util";
import { entryOf, unique } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import type { Departure } from "@/lib/rail/line";
import { sourceSchema } from "@/lib/schemas/compare";
import { departureSource, type DepartureSource } from "../compare/load-departure";
import type { Store } from "../database";
import { stopsHash } from "../network/revisions";
import { loadTrains } from "../network/trains";
import type { StoredPlan } from "./stored-plan";

export type ChangedInput = "train" | "stops" | "seats" | "demand" | "fares";

/** For each plan, the inputs that would differ if it were made again today. */
export async function changedInputs(store: Store, plans: readonly StoredPlan[]): Promise<ChangedInput[][]> {
  const trains = await loadTrains(store, unique(plans.flatMap(({ trainId }) => trainId ?? [])));
  const sources = new Map<string, Promise<DepartureSource>>();
  async function changesOf({ trainId, classId, source, departure }: StoredPlan): Promise<ChangedInput[]> {
    const train = trains.find(({ id }) => id === trainId);
    if (!train) return ["train"];
    if (stopsHash(train.stops) !== stopsHash(departure.stops)) return ["stops"];
    try {
      // Plans for many dates of one class share its history and its forecast.
      const { date, ...choice } = sourceSchema.parse(source);
      const departureOn = await entryOf(sources, JSON.stringify([classId, choice]), () =>
        departureSource(
          store,
          train,
          train.classes.find(({ id }) => id === classId)!,
          choice,
        ),
      );
      const today = departureOn(date).departure;
      const differs = (input: keyof Departure): boolean => !isDeepStrictEqual(today[input], departure[input]);
      return (["seats", "demand", "fares"] as const).filter(
        (input) => differs(input) || (input === "demand" && departure.variance && differs("variance")),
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
