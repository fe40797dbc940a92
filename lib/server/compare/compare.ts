import { unique } from "@/lib/collections";
import { spreadOverBuckets } from "@/lib/rail/network/even-buckets";
import { stationPair, ticketsOf } from "@/lib/rail/network/tickets";
import { compareRules } from "@/lib/rail/plan/compare-rules";
import { extraCoach } from "@/lib/rail/plan/extra-coach";
import { wayOf } from "@/lib/rail/policy/aims";
import { hasLimits } from "@/lib/rail/policy/date-limits";
import { judgeQuotas } from "@/lib/rail/score/judge-quotas";
import { compareSchema, ruleSchema, scenarioSchema } from "@/lib/schemas/compare";
import { coachResult, compareResult } from "@/lib/schemas/results/compare";
import { stretchSeatsSchema } from "@/lib/schemas/settings";
import { loadScenarioTerms } from "../departures/departure-terms";
import { withStationNames } from "../network/station-names";
import { query } from "../operation/operation";
import { loadCurrentQuotas } from "../stored-plans/current-quotas";
import { dateLimitSettings } from "../stored-plans/date-limits";
import { judgePlan } from "../stored-plans/judge-plan";
import { planBesideRules } from "./plan-beside-rules";

export const compare = query({
  summary: "Compare rules on one train and class, beside the plan in force and the operator's current quotas",
  heavy: "computation",
  input: compareSchema,
  result: compareResult,
  async run(input, tx) {
    const departure = await loadScenarioTerms(tx, input);
    const { train, trainClass, inputs, provenance, dateLimits, notes, terms, settings } = departure;
    const comparison = await compareRules(inputs, unique(input.rules), terms, input.asSet);
    const inForce = await planBesideRules(tx, departure, comparison);
    const current = await loadCurrentQuotas(tx, trainClass.id);
    const allNotes = [];
    for (const note of [...notes, ...comparison.notes]) allNotes.push(await withStationNames(tx, note));
    return {
      ...comparison,
      settings,
      trainId: train.id,
      className: trainClass.name,
      source: provenance,
      dateLimits: hasLimits(dateLimits) ? dateLimitSettings(dateLimits) : null,
      notes: allNotes,
      asSet: input.asSet,
      inForce: inForce
        ? {
            id: inForce.plan.id,
            name: inForce.plan.name,
            selling: wayOf(inForce.plan.settings),
            releaseDays: inForce.controls.releaseDays,
            misfit: inForce.misfit,
            ...judgePlan(comparison, inForce.controls),
          }
        : null,
      current: current && {
        name: current.name,
        ...judgeQuotas(
          comparison,
          spreadOverBuckets(
            comparison.tickets,
            ticketsOf(train.stops).map((ticket) => current.quotas[stationPair(train.stops, ticket)] ?? 0),
          ),
        ),
      },
    };
  },
});

export const tryExtraCoach = query({
  summary: "Tell what more seats on a stretch would carry and earn under a rule",
  heavy: "computation",
  input: scenarioSchema.extend({ rule: ruleSchema, coach: stretchSeatsSchema }),
  result: coachResult,
  async run(input, tx) {
    const { inputs, terms } = await loadScenarioTerms(tx, input);
    return extraCoach(inputs, input.rule, terms, input.coach);
  },
});
