import { limitsFitting } from "@/lib/rail/limits/station-needs";
import type { Stop } from "@/lib/rail/network/line";
import {
  boundToStations,
  hasLimits,
  layLimits,
  limitsBeyond,
  NO_DATE_LIMITS,
  type DateLimits,
} from "@/lib/rail/policy/date-limits";
import type { Policy, Terms } from "@/lib/rail/policy/policy";
import type { Scenario } from "@/lib/schemas/compare";
import { settingsOf, termsOf, type PlanSettings } from "@/lib/schemas/plan-settings";
import type { Store } from "../db/database";
import { loadScenario, type Departure } from "./load-departure";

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
  store: Store,
  scenario: Scenario,
): Promise<Departure & { terms: Terms; settings: PlanSettings }> {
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
