// Tests give their terms as users do: as one flat object of settings.

import { planningOf as planningUnder } from "@/lib/rail/allocate/planning";
import { compareRules as compareUnder } from "@/lib/rail/plan/compare-rules";
import { extraCoach as coachUnder } from "@/lib/rail/plan/extra-coach";
import { planDeparture as planUnder } from "@/lib/rail/plan/plan-departure";
import { repeatingPlanner as plannerUnder } from "@/lib/rail/plan/repeat-plans";
import { policyFrom, termsOf } from "@/lib/schemas/plan-settings";

// Each result also carries the settings as given, for oracles that work from them alone.
export const planningOf = (inputs, settings = {}, options) => ({
  ...planningUnder(inputs, termsOf(settings), options),
  settings,
});
export const planDeparture = async (inputs, rule, settings = {}) => ({
  ...(await planUnder(inputs, rule, termsOf(settings))),
  settings,
});
export const compareRules = async (inputs, rules, settings = {}) => ({
  ...(await compareUnder(inputs, rules, termsOf(settings))),
  settings,
});
export const extraCoach = (inputs, rule, settings, coach) =>
  coachUnder(inputs, rule, termsOf(settings), coach);
export const repeatingPlanner = (policy) => plannerUnder(policyFrom(policy));
