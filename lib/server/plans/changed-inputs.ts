// The one answer to whether a plan's inputs have changed. Plans, Today, the fleet grid and runs all ask here.

import { isDeepStrictEqual } from "node:util";
import { areSameNumbers, entryOf, groupBy, unique } from "@/lib/collections";
import { InputError, orInputError } from "@/lib/errors";
import { sellAlike } from "@/lib/rail/network/line";
import { sourceSchema } from "@/lib/schemas/compare";
import type { ChangedInput } from "@/lib/schemas/results/plans";
import type { Snapshot } from "../db/database";
import { loadStoredDepartures, type Departures, type StoredDeparture } from "../departures/load-departure";
import { limitsNotKeptBy } from "../in-force/safety";
import { stopsHash } from "../network/revisions";
import { loadTrains, type StoredTrain } from "../network/trains";
import { inputsHash, type StoredPlan } from "../stored-plans/stored-plan";

type Current = Pick<StoredDeparture, "inputs" | "trainClass">;

/** A class's dates share their stops, buckets and fares, so each pair of such lists is compared once. */
const verdicts = new WeakMap<object, WeakMap<object, boolean>>();

function areAlike<List extends object>(
  a: List | undefined,
  b: List | undefined,
  test: (a: List, b: List) => boolean = isDeepStrictEqual,
): boolean {
  if (!a || !b) return a === b;
  const known = verdicts.get(a) ?? verdicts.set(a, new WeakMap()).get(a)!;
  return known.get(b) ?? known.set(b, test(a, b)).get(b)!;
}

/** What differs besides the seats, the demand and the bookings. It needs none of the plan's demand. */
export function changedLayout(
  { inputs: old, coaches }: StoredPlan,
  { inputs, trainClass }: Current,
): ChangedInput[] {
  if (!areAlike(old.stops, inputs.stops, (a, b) => stopsHash(a) === stopsHash(b))) return ["stops"];
  if (!areAlike(old.tickets, inputs.tickets)) return ["buckets"];
  return [
    ...(areAlike(coaches, trainClass.coaches) ? [] : (["coaches"] as const)),
    ...(areAlike(old.fares, inputs.fares) ? [] : (["fares"] as const)),
  ];
}

/** What would differ if a plan were made again for the departure as it is now. */
export function changesSince(plan: StoredPlan, now: Current): ChangedInput[] {
  const ofLayout = changedLayout(plan, now);
  // Every figure by ticket moves with the stops or the buckets.
  if (ofLayout.includes("stops") || ofLayout.includes("buckets")) return ofLayout;
  const [old, fresh] = [plan.inputs, now.inputs];
  const differs = (input: "seats" | "demand" | "variance" | "sold" | "strays"): boolean =>
    !areSameNumbers(old[input], fresh[input]);
  const hasSold = differs("sold") || differs("strays");
  const moved = {
    seats: differs("seats"),
    demand: !hasSold && (differs("demand") || (old.variance !== undefined && differs("variance"))),
    bookings: hasSold,
  };
  const ofFigures = (["seats", "demand", "bookings"] as const).filter((input) => moved[input]);
  const isConfirmed =
    ofFigures.length > 0 && plan.checkedInputs !== null && plan.checkedInputs === inputsHash(fresh);
  return [...(isConfirmed ? [] : ofFigures), ...ofLayout];
}

/**
 * The same for stored plans, with the limits of their dates. A plan whose train has left is never stale. `known` has departures
 * of their class that are loaded already.
 */
export async function changedInputs(
  store: Snapshot,
  plans: readonly StoredPlan[],
  known?: Departures,
): Promise<ChangedInput[][]> {
  const coming = plans.filter(({ date }) => date === null || date >= store.clock.today);
  const trains = known
    ? [known.record.train]
    : await loadTrains(store, unique(coming.flatMap(({ trainId }) => trainId ?? [])));
  const changes = new Map<StoredPlan, ChangedInput[]>();
  for (const [classId, own] of groupBy(coming, (plan) => plan.classId)) {
    const train = trains.find(({ id }) => id === own[0]!.trainId);
    if (!train) {
      for (const plan of own) changes.set(plan, ["train"]);
      continue;
    }
    const trainClass = train.classes.find(({ id }) => id === classId)!;
    const dates = unique(own.map(({ source }) => source.date));
    const usual =
      known && dates.every((date) => known.dates.includes(date))
        ? known
        : await loadStoredDepartures(store, train, trainClass, dates);
    const chosen = new Map<string, Promise<Departures>>();
    for (const plan of own) {
      const { date, ...choice } = sourceSchema.parse(plan.source);
      let now = orInputError(() => usual.on(date));
      // Most plans were made from the demand that is chosen anyway, whose forecast is kept.
      if (
        now instanceof InputError ||
        !isDeepStrictEqual(withoutBlanks(choice), { demand: now.provenance.demand })
      ) {
        const departures = await entryOf(chosen, JSON.stringify(choice), () =>
          loadStoredDepartures(store, train, trainClass, dates, choice),
        );
        now = orInputError(() => departures.on(date));
      }
      const broken = limitsNotKeptBy(plan, usual.record.dateLimits.get(plan.date!));
      changes.set(plan, [
        ...(now instanceof InputError ? [lackIn(now, plan, train)] : changesSince(plan, now)),
        ...(broken.length > 0 ? (["limits"] as const) : []),
      ]);
    }
  }
  return plans.map((plan) => changes.get(plan) ?? []);
}

const withoutBlanks = (choice: object): unknown => JSON.parse(JSON.stringify(choice));

function lackIn({ details }: InputError, { inputs }: StoredPlan, { stops }: StoredTrain): ChangedInput {
  return !sellAlike(inputs.stops, stops) ? "stops" : details.fields?.seats ? "seats" : "demand";
}
