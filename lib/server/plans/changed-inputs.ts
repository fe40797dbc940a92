import { isDeepStrictEqual } from "node:util";
import { entryOf, unique } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import type { DepartureInputs } from "@/lib/rail/network/departure-inputs";
import type { Stop } from "@/lib/rail/network/line";
import { sourceSchema } from "@/lib/schemas/compare";
import type { ChangedInput } from "@/lib/schemas/results/plans";
import { today } from "@/lib/service-date";
import type { Store } from "../db/database";
import { remembered, remembering } from "../db/remember";
import { departureLoader } from "../departures/load-departure";
import { safetyCheck } from "../in-force/safety";
import { stopsHash } from "../network/revisions";
import { loadTrains } from "../network/trains";
import { inputsHash, type StoredPlan } from "../stored-plans/stored-plan";

/** For each plan, the inputs that would differ if it were made again today. */
export async function changedInputs(given: Store, plans: readonly StoredPlan[]): Promise<ChangedInput[][]> {
  const store = remembering(given);
  const trains = new Map(
    (await loadTrains(store, unique(plans.flatMap(({ trainId }) => trainId ?? [])))).map((train) => [
      train.id,
      train,
    ]),
  );
  const hashes = new Map<readonly Stop[], string>();
  const hashOf = (stops: readonly Stop[]): string => entryOf(hashes, stops, () => stopsHash(stops));
  async function changesOf({
    trainId,
    classId,
    source,
    inputs,
    checkedInputs,
    coaches,
  }: StoredPlan): Promise<ChangedInput[]> {
    const train = trains.get(trainId!);
    if (!train) return ["train"];
    if (hashOf(train.stops) !== hashOf(inputs.stops)) return ["stops"];
    try {
      // Plans for many dates of one class share its history and its forecast.
      const { date, ...choice } = sourceSchema.parse(source);
      const departureOn = await remembered(store, "departures", JSON.stringify([classId, choice]), () =>
        departureLoader(
          store,
          train,
          train.classes.find(({ id }) => id === classId)!,
          choice,
        ),
      );
      // The bookings of a departure that has left are history, and its plan can no longer be improved.
      if (source.bookings && date! < today()) return [];
      const { inputs: fresh, trainClass } = departureOn(date);
      // Every figure by ticket moves with the buckets.
      if (!isDeepStrictEqual(fresh.tickets, inputs.tickets)) return ["buckets"];
      const isConfirmed = checkedInputs !== null && checkedInputs === inputsHash(fresh);
      const differs = (input: keyof DepartureInputs): boolean =>
        !(isConfirmed && input !== "fares") && !isDeepStrictEqual(fresh[input], inputs[input]);
      const hasDemandMoved = differs("demand") || (inputs.variance !== undefined && differs("variance"));
      const moved = {
        seats: differs("seats"),
        demand: hasDemandMoved && !differs("sold"),
        bookings: differs("sold"),
        fares: differs("fares"),
        coaches: !isDeepStrictEqual(trainClass.coaches, coaches),
      };
      return (["seats", "coaches", "demand", "bookings", "fares"] as const).filter((input) => moved[input]);
    } catch (error) {
      if (error instanceof InputError) return [error.details.fields?.seats ? "seats" : "demand"];
      throw error;
    }
  }
  const { limitsNotKeptBy } = safetyCheck(store);
  const changes = new Map<StoredPlan, ChangedInput[]>();
  // Class by class, since only the last class that was loaded is remembered.
  for (const plan of plans.toSorted((a, b) => (a.classId ?? 0) - (b.classId ?? 0)))
    changes.set(plan, [
      ...(await changesOf(plan)),
      ...((await limitsNotKeptBy(plan)).length > 0 ? (["limits"] as const) : []),
    ]);
  return plans.map((plan) => changes.get(plan)!);
}
