import { setImmediate } from "node:timers/promises";
import { unique } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import type { DepartureInputs } from "@/lib/rail/network/departure-inputs";
import { planControls } from "@/lib/rail/plan/plan-departure";
import { repeatingPlanner } from "@/lib/rail/plan/repeat-plans";
import { chosenPolicy } from "@/lib/rail/policy/aims";
import { hasLimits, NO_DATE_LIMITS } from "@/lib/rail/policy/date-limits";
import type { Policy, Terms } from "@/lib/rail/policy/policy";
import { policySettings, settingsOf, termsOf } from "@/lib/schemas/plan-settings";
import type { RunFault } from "@/lib/schemas/results/runs";
import type { RunRequest } from "@/lib/schemas/runs";
import { datesOnSale } from "../bookings/load-bookings";
import type { Store } from "../db/database";
import { limitsToKeep, termsOver, termsUnder } from "../departures/departure-terms";
import { departureLoader, type Departure } from "../departures/load-departure";
import { requireLimitsFit } from "../network/fitting-limits";
import type { StoredClass, StoredTrain } from "../network/trains";
import { orderComparer } from "../plans/beside-force";
import { confirmationOf, type Confirmation } from "../plans/confirm-plans";
import { newPlan, type NewPlan } from "../plans/new-plan";
import { plansInForce } from "../stored-plans/find-plans";
import { inputsHash, loadPlans, type StoredPlan } from "../stored-plans/stored-plan";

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

export async function planClass(
  store: Store,
  order: ClassOrder,
): Promise<{ plans: NewPlan[]; standing: Confirmation[]; faults: RunFault[]; inForce: StoredPlan[] }> {
  const { train, trainClass, dates, request } = order;
  const departureOn = await departureLoader(store, train, trainClass, { demand: request.demand });
  const plan = departurePlanner(store, order);
  const onSale = await datesOnSale(store, trainClass.id);
  const inForce = await datedPlansInForce(
    store,
    trainClass.id,
    dates.filter((date) => onSale.has(date)),
  );
  const plans: NewPlan[] = [];
  const standing: Confirmation[] = [];
  const faults: RunFault[] = [];
  for (const date of dates) {
    // The worker's other part can then go on with its queries, which keeps Postgres busy meanwhile.
    await setImmediate();
    try {
      const made = await plan(() => departureOn(date), inForce.get(date));
      if ("planId" in made) standing.push(made);
      else plans.push(made);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const like = faults.find(
        ({ message }) => message.replace(/\d/g, "") === error.message.replace(/\d/g, ""),
      );
      if (like) like.days += 1;
      else
        faults.push({
          trainId: train.id,
          trainName: train.name,
          className: trainClass.name,
          date,
          days: 1,
          message: error.message,
        });
    }
  }
  return { plans, standing, faults, inForce: [...inForce.values()] };
}

async function datedPlansInForce(
  store: Store,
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

/** A rule alone is used with just the settings given. An aim or a way of selling brings its own. */
function policyOfRun({ rule, aim, selling, settings }: RunRequest): (Policy & Terms) | undefined {
  if (!rule && !aim) return undefined;
  return aim || selling
    ? chosenPolicy({ aim, rule, selling }, termsOf(settings))
    : { rule: rule!, ...termsOf(settings) };
}

function departurePlanner(
  store: Store,
  { train, saved, request, isForOneDate }: ClassOrder,
): (load: () => Departure, inForce: StoredPlan | undefined) => Promise<NewPlan | Confirmation> {
  const isSaved = request.useSaved && saved !== undefined;
  const policy = isSaved ? saved : policyOfRun(request);
  if (!policy)
    return () => Promise.reject(new InputError("It has no saved policy, and the run names no other."));
  const isGivenForDate = isForOneDate && !isSaved;
  const [planUsually, usual] = [repeatingPlanner(policy), policySettings(policy)];
  let policyCheck: Promise<void> | undefined;

  const isSameOrder = orderComparer();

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
      restsOn(inForce, inputs) &&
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

function restsOn({ inputs: own, checkedInputs }: StoredPlan, inputs: DepartureInputs): boolean {
  return (checkedInputs ?? inputsHash(own)) === inputsHash(inputs);
}
