import { InputError } from "@/lib/errors";
import { planControls } from "@/lib/rail/plan/plan-departure";
import { repeatingPlanner } from "@/lib/rail/plan/repeat-plans";
import { hasLimits, NO_DATE_LIMITS } from "@/lib/rail/policy/date-limits";
import type { Policy } from "@/lib/rail/policy/policy";
import { policySettings, settingsOf, termsOf } from "@/lib/schemas/plan-settings";
import type { RunFault } from "@/lib/schemas/results/runs";
import type { RunRequest } from "@/lib/schemas/runs";
import type { Store } from "../db/database";
import { limitsToKeep, termsOver, termsUnder } from "../departures/departure-terms";
import { departureLoader, type Departure } from "../departures/load-departure";
import { requireLimitsFit } from "../network/fitting-limits";
import type { StoredClass, StoredTrain } from "../network/trains";
import { newPlan, type NewPlan } from "../plans/new-plan";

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
): Promise<{ plans: NewPlan[]; faults: RunFault[] }> {
  const { train, trainClass, dates, request } = order;
  const departureOn = await departureLoader(store, train, trainClass, { demand: request.demand });
  const plan = departurePlanner(store, order);
  const plans: NewPlan[] = [];
  const faults: RunFault[] = [];
  for (const date of dates) {
    try {
      plans.push(await plan(() => departureOn(date)));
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
  return { plans, faults };
}

function departurePlanner(
  store: Store,
  { train, saved, request, isForOneDate }: ClassOrder,
): (load: () => Departure) => Promise<NewPlan> {
  const isSaved = request.useSaved && saved !== undefined;
  const policy = isSaved ? saved : request.rule && { rule: request.rule, ...termsOf(request.settings) };
  if (!policy)
    return () => Promise.reject(new InputError("It has no saved policy, and the run names no other."));
  const isGivenForDate = isForOneDate && !isSaved;
  const [planUsually, usual] = [repeatingPlanner(policy), policySettings(policy)];
  let policyCheck: Promise<void> | undefined;

  return async (load) => {
    if (isSaved) await (policyCheck ??= requireLimitsFit(store, train, policy, "its saved policy"));
    const departure = load();
    const { inputs, dateLimits } = departure;
    const toKeep = isGivenForDate ? limitsToKeep(train.stops, policy, saved, dateLimits) : NO_DATE_LIMITS;
    if (!hasLimits(dateLimits)) return newPlan(departure, usual, await planUsually(inputs), toKeep);
    await requireLimitsFit(store, train, dateLimits, "the limits kept for this date");
    const terms = (isGivenForDate ? termsOver : termsUnder)(departure, policy);
    return newPlan(
      departure,
      { rule: policy.rule, settings: settingsOf(terms) },
      await planControls(inputs, policy.rule, terms),
      toKeep,
    );
  };
}
