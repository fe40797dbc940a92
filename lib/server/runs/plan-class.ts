import { setImmediate } from "node:timers/promises";
import { groupBy, unique } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { planControls } from "@/lib/rail/plan/plan-departure";
import { repeatingPlanner } from "@/lib/rail/plan/repeat-plans";
import { hasLimits, NO_DATE_LIMITS } from "@/lib/rail/policy/date-limits";
import type { Policy } from "@/lib/rail/policy/policy";
import { policySettings, settingsOf } from "@/lib/schemas/plan-settings";
import type { RunFault } from "@/lib/schemas/results/runs";
import type { RunRequest } from "@/lib/schemas/runs";
import { withoutFigures } from "@/lib/text";
import type { Snapshot } from "../db/database";
import { limitsToKeep, termsOver, termsUnder } from "../departures/departure-terms";
import { loadStoredDepartures, type StoredDeparture } from "../departures/load-departure";
import type { PlanFault } from "../departures/plan-faults";
import { requireLimitsFit } from "../network/fitting-limits";
import type { StoredClass, StoredTrain } from "../network/trains";
import { orderComparer } from "../plans/beside-force";
import { changesSince } from "../plans/changed-inputs";
import { confirmationOf, type Confirmation } from "../plans/confirm-plans";
import { newPlan, type NewPlan } from "../plans/new-plan";
import { policyOfRun } from "../policies/policy-of-run";
import { plansInForce } from "../stored-plans/find-plans";
import { loadPlans, type StoredPlan } from "../stored-plans/stored-plan";

/** How a run plans one class. */
export interface ClassOrder {
  train: StoredTrain;
  trainClass: StoredClass;
  dates: string[];
  saved: Policy | undefined;
  request: RunRequest;
  /** The run's own settings are meant for its one date, as those of a plan made by hand are. */
  isForOneDate: boolean;
}

export interface PlannedClass {
  plans: NewPlan[];
  /** The plans in force that needed no solving again. */
  standing: Confirmation[];
  faults: PlanFault[];
  inForce: StoredPlan[];
}

export async function planClass(store: Snapshot, order: ClassOrder): Promise<PlannedClass> {
  const { train, trainClass, dates, request } = order;
  const departures = await loadStoredDepartures(
    store,
    train,
    trainClass,
    dates,
    { demand: request.demand },
    { forPlanningOnly: true },
  );
  const plan = departurePlanner(store, order);

  const inForce = await datedPlansInForce(store, trainClass.id, [...departures.record.bookings.keys()]);
  const plans: NewPlan[] = [];
  const standing: Confirmation[] = [];
  const faults: PlanFault[] = [];
  for (const date of dates) {
    // The worker's other part can then go on with its queries, which keeps Postgres busy meanwhile.
    await setImmediate();
    try {
      const made = await plan(() => departures.on(date), inForce.get(date));
      if ("planId" in made) standing.push(made);
      else plans.push(made);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push({ classId: trainClass.id, date, message: error.message });
    }
  }
  return { plans, standing, faults, inForce: [...inForce.values()] };
}

async function datedPlansInForce(
  store: Snapshot,
  classId: number,
  dates: readonly string[],
): Promise<Map<string | null, StoredPlan>> {
  const ids = await plansInForce(
    store,
    dates.map((date) => ({ classId, date })),
  );
  return new Map(
    (await loadPlans(store, unique(ids.filter((id) => id !== null)))).map((plan) => [plan.date, plan]),
  );
}

function departurePlanner(
  store: Snapshot,
  { train, saved, request, isForOneDate }: ClassOrder,
): (load: () => StoredDeparture, inForce: StoredPlan | undefined) => Promise<NewPlan | Confirmation> {
  const isSaved = request.useSaved && saved !== undefined;
  const policy = isSaved ? saved : policyOfRun(request);
  if (!policy)
    return () => Promise.reject(new InputError("It has no saved policy, and the run names no other."));
  const isGivenForDate = isForOneDate && !isSaved;
  const [planUsually, usual] = [repeatingPlanner(policy), policySettings(policy)];
  let policyCheck: Promise<void> | undefined;

  const isSameOrder = orderComparer(store.clock.today);

  return async (load, inForce) => {
    if (isSaved) await (policyCheck ??= requireLimitsFit(store, train, policy, "its saved policy"));
    const departure = load();
    const { inputs, dateLimits } = departure;
    const toKeep = isGivenForDate ? limitsToKeep(train.stops, policy, saved, dateLimits) : NO_DATE_LIMITS;
    const isUsual = !hasLimits(dateLimits);
    if (!isUsual) await requireLimitsFit(store, train, dateLimits, "the limits kept for this date");
    const terms = (isGivenForDate ? termsOver : termsUnder)(departure, policy);
    const settings = isUsual ? usual : { rule: policy.rule, settings: settingsOf(terms) };

    // Solving again is spared where nothing that the plan in force rests on has moved.
    if (
      inForce &&
      changesSince(inForce, departure).length === 0 &&
      isSameOrder(inForce, { ...departure, ...settings, dateLimits: toKeep })
    )
      return confirmationOf(inForce, departure);
    return newPlan(
      departure,
      settings,
      await (isUsual ? planUsually(inputs) : planControls(inputs, policy.rule, terms)),
      toKeep,
    );
  };
}

/** A row for each kind of fault, with its first date. Messages that differ only in their figures are of one kind. */
export function faultsByKind({ train, trainClass }: ClassOrder, faults: readonly PlanFault[]): RunFault[] {
  return [...groupBy(faults, ({ message }) => withoutFigures(message)).values()].map((alike) => ({
    trainId: train.id,
    trainName: train.name,
    className: trainClass.name,
    date: alike[0]!.date,
    days: alike.length,
    message: alike[0]!.message,
  }));
}
