import type { Departure } from "@/lib/demand/departure/departure";
import { readableLimits } from "@/lib/rail/limits/readable-limits";
import { limitsFitting } from "@/lib/rail/limits/station-needs";
import type { Stop } from "@/lib/rail/network/line";
import { stationFinder, stretchOf } from "@/lib/rail/network/station-refs";
import {
  boundToStations,
  hasLimits,
  layLimits,
  limitsBeyond,
  NO_DATE_LIMITS,
  type DateLimits,
} from "@/lib/rail/policy/date-limits";
import { mergeLimits } from "@/lib/rail/policy/merge-limits";
import { NO_TERMS, type Policy, type Terms } from "@/lib/rail/policy/policy";
import type { Scenario } from "@/lib/schemas/compare";
import { settingsOf, termsOf, type PlanSettings } from "@/lib/schemas/plan-settings";
import type { Snapshot } from "../db/database";
import type { StoredPlan } from "../stored-plans/stored-plan";
import { loadScenario, type StoredDeparture } from "./load-departure";

/** Terms that are given for this very departure lie over the limits that it keeps. */
export function termsOver({ inputs, dateLimits }: Departure, given: Terms): Terms {
  return hasLimits(dateLimits)
    ? { ...given, ...layLimits(dateLimits, boundToStations(inputs.stops, given)) }
    : given;
}

/** Terms that are meant for any date lie under them. */
export function termsUnder({ inputs, dateLimits }: Departure, general: Terms): Terms {
  return hasLimits(dateLimits)
    ? { ...general, ...layLimits(boundToStations(inputs.stops, general), dateLimits, { yields: true }) }
    : general;
}

/** A departure as a request describes it, with its terms. `settings` are the same terms, as they were given if the departure adds nothing. */
export async function loadScenarioTerms(
  store: Snapshot,
  scenario: Scenario,
): Promise<StoredDeparture & { terms: Terms; settings: PlanSettings }> {
  const departure = await loadScenario(store, scenario);
  const terms = termsOver(departure, termsOf(scenario.settings));
  return {
    ...departure,
    terms,
    settings: hasLimits(departure.dateLimits) ? settingsOf(terms) : scenario.settings,
  };
}

/**
 * Of the terms given for a departure, the limits that it should keep: those that apply, less those that only repeat
 * its saved policy, which would otherwise outlast a change to that.
 */
export function limitsToKeep(
  stops: readonly Stop[],
  given: DateLimits,
  saved: Policy | undefined,
  kept: DateLimits,
): DateLimits {
  const bound = (terms: DateLimits): DateLimits => boundToStations(stops, limitsFitting(stops, terms));
  // A policy's limit that the date has replaced is no repeat, since giving it takes the replacement back.
  const holding = layLimits(bound(saved ?? NO_DATE_LIMITS), kept);
  return limitsBeyond(bound(given), limitsBeyond(holding, kept.limits).limits);
}

/**
 * The limits that hold on a departure now: its date's, over those of the plan in force, or with no plan those of the class's saved
 * policy. Seats that were blocked to or from a stop that has gone stay blocked, as far as the end of the route.
 */
export function limitsInForce(
  { inputs, dateLimits }: Departure,
  plan: Pick<StoredPlan, "inputs" | "terms"> | undefined,
  saved: Policy | undefined,
): Terms {
  const { stops } = inputs;
  const given = plan?.terms ?? saved ?? NO_TERMS;
  if (!hasLimits(given) && !hasLimits(dateLimits)) return NO_TERMS;
  const own = plan
    ? limitsOfPlan(plan.inputs.stops, given, stops)
    : boundToStations(stops, readableLimits(inputs, given));
  const { limits, sold } = readableLimits(inputs, layLimits(own, dateLimits, { yields: true }));
  const find = stationFinder(stops);
  const blocked = limits.blocked?.map(({ from, to, seats }) => {
    const block = { from: from && find(from), to: to && find(to), seats };
    return stretchOf(stops, block) ? block : { seats };
  });
  return { ...NO_TERMS, limits: { ...limits, blocked }, sold };
}

/** A plan that called at two stations which have since been merged still has both, so its limits are merged here. */
function limitsOfPlan(planStops: readonly Stop[], given: DateLimits, stops: readonly Stop[]): DateLimits {
  let own = boundToStations(planStops, limitsFitting(planStops, given));
  for (const { station: into, formerNames } of stops)
    if (formerNames)
      for (const { station } of planStops)
        if (formerNames.includes(station)) own = mergeLimits(own, station, into);
  return own;
}
