import { isDeepStrictEqual } from "node:util";
import { areSameNumbers, entryOf, unique } from "@/lib/collections";
import { areLaidOutAlike } from "@/lib/rail/controls/carry-controls";
import { areSameControls } from "@/lib/rail/controls/controls";
import { lapseDate } from "@/lib/rail/controls/lapse";
import type { Snapshot } from "../db/database";
import { hashOf } from "../db/hash";
import type { StoredRecord } from "../departures/load-record";
import { stopsHash } from "../network/revisions";
import { loadPolicies } from "../policies/load-policies";
import type { Cut } from "../stored-plans/cuts";
import { loadOffers } from "../stored-plans/offers";
import { loadPlans } from "../stored-plans/stored-plan";
import type { ClassInFeed, PublishedPlan } from "./class-in-feed";
import { offerUnderPlan, offerWithoutPlan, stillHolds, type Derived, type Occasion } from "./derive-offer";

export interface Fitting extends Derived {
  fittedTo: string;
  /** Its cut is the one that the feed has told already. */
  isAsTold: boolean;
}

export interface OfferFitter {
  /** Undefined if what the feed last said of the date stands. */
  on: (date: string | null) => Fitting | undefined;
  /** For a date with no plan of its own: whether it needs other controls than any day has. */
  isUnusual: (date: string) => boolean;
}

/**
 * Works out what some of a class's departures should have on sale. What was told stands for as long as only the sales change and it
 * still suits them, so that a reservation system gets an item when it needs one, and not for every sale.
 */
export async function offerFitter(
  store: Snapshot,
  record: StoredRecord,
  { train, trainClass, told, plans }: ClassInFeed,
  dates: readonly (string | null)[],
): Promise<OfferFitter> {
  const { today } = store.clock;
  const planOn = (date: string | null): PublishedPlan | undefined => plans.get(date) ?? plans.get(null);
  const saved = dates.every(planOn)
    ? undefined
    : (await loadPolicies(store, [trainClass.id])).get(trainClass.id);
  const on = (date: string | null): Occasion => ({ record, date, today });

  const layout = hashOf([stopsHash(train.stops), record.bucketed, trainClass.coaches]);
  const keys = new Map(dates.map((date) => [date, keyOf(date)]));
  function keyOf(date: string | null): string {
    const [plan, booked] = [planOn(date), record.bookings.get(date!)];
    // The plan's way of selling is not loaded yet, so this notes the day even for one that has no ceilings.
    const lapsesOn = plan?.date && plan.heardOn && lapseDate(plan.date, plan.heardOn);
    const ofPlan = plan
      ? [plan.id, plan.heardOn, plan.isOutrun, lapsesOn && lapsesOn <= today]
      : saved?.limits;
    return hashOf([
      layout,
      ofPlan,
      record.seatsOn(date ?? undefined),
      record.dateLimits.get(date!),
      Boolean(booked),
      booked?.strays?.loads,
    ]);
  }

  const isKeyAsTold = (date: string | null): boolean => told.get(date)?.fittedTo === keys.get(date);
  const toLoad = dates.filter(
    (date) =>
      told.has(date) && (isKeyAsTold(date) ? record.bookings.has(date!) : told.get(date)!.cutId !== null),
  );
  const loaded = await loadOffers(
    store,
    toLoad.map((date) => told.get(date)!),
    { withDemand: false },
  );
  const offers = new Map(toLoad.map((date, place) => [date, loaded[place]!]));
  const standing = new Set(
    dates.filter(
      (date) => isKeyAsTold(date) && (!offers.has(date) || stillHolds(on(date), offers.get(date)!)),
    ),
  );

  // Most of a season's plans were made from the train just as it is, and have nothing that could lapse.
  const isFresh = (date: string | null): boolean => {
    const plan = plans.get(date);
    return plan?.inputsVersion === train.inputsVersion && plan.heardOn === null && !plan.isOutrun;
  };
  const ids = dates.flatMap((date) => (standing.has(date) || isFresh(date) ? [] : (planOn(date)?.id ?? [])));
  const stored = new Map(
    (await loadPlans(store, unique(ids), { withVariance: false })).map((plan) => [plan.id, plan]),
  );
  const derived = new Map<string | null, Derived>();
  const derive = (date: string | null): Derived =>
    entryOf(derived, date, () => {
      if (isFresh(date)) return { cut: undefined, lapse: null };
      const plan = planOn(date);
      return plan ? offerUnderPlan(on(date), stored.get(plan.id)!) : offerWithoutPlan(on(date), saved);
    });

  return {
    on(date) {
      if (standing.has(date)) return undefined;
      const { cut, lapse } = derive(date);
      const before = told.get(date)?.cutId ? offers.get(date) : undefined;
      const isAsTold =
        before !== undefined && before.id === (planOn(date)?.id ?? before.id) && areSameCuts(cut, before);
      return { cut, lapse, fittedTo: keys.get(date)!, isAsTold };
    },
    isUnusual: (date) =>
      !areSameCuts(derive(date).cut, derive(null).cut) ||
      (!planOn(date) && !areSameNumbers(record.seatsOn(date), record.seatsOn(undefined))),
  };
}

function areSameCuts(a: Cut | undefined, b: Cut | undefined): boolean {
  if (!a || !b) return a === b;
  return (
    areLaidOutAlike(a.inputs, b.inputs) &&
    areSameNumbers(a.inputs.seats, b.inputs.seats) &&
    areSameControls(a.controls, b.controls) &&
    isDeepStrictEqual([a.cuts, a.coaches], [b.cuts, b.coaches])
  );
}
