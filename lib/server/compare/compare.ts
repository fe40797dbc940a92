import { unique } from "@/lib/collections";
import { stationPair } from "@/lib/rail/network/tickets";
import { compareRules } from "@/lib/rail/plan/compare-rules";
import { extraCoach } from "@/lib/rail/plan/extra-coach";
import { judgeQuotas, type Judgement } from "@/lib/rail/score/judge-quotas";
import { compareSchema, ruleSchema, scenarioSchema } from "@/lib/schemas/compare";
import { termsOf } from "@/lib/schemas/plan-settings";
import { coachResult, compareResult } from "@/lib/schemas/results/compare";
import { stretchSeatsSchema } from "@/lib/schemas/settings";
import { loadScenario } from "../departures/load-departure";
import { query } from "../operation/operation";
import { byStationPair, loadCurrentQuotas } from "../stored-plans/current-quotas";
import { loadPlan, planInForce } from "../stored-plans/stored-plan";

export const compare = query({
  summary: "Compare rules on one train and class, beside the plan in force and the operator's current quotas",
  heavy: "computation",
  input: compareSchema,
  result: compareResult,
  async run(input, tx) {
    const { train, trainClass, inputs, provenance, notes } = await loadScenario(tx, input);
    const comparison = await compareRules(inputs, unique(input.rules), termsOf(input.settings));
    const judge = (byPair: Record<string, number>): Judgement =>
      judgeQuotas(
        comparison,
        comparison.tickets.map((ticket) => byPair[stationPair(train.stops, ticket)] ?? 0),
      );
    const inForceId = await planInForce(tx, trainClass.id, input.date ?? null);
    const inForce = inForceId === null ? null : await loadPlan(tx, inForceId);
    const current = await loadCurrentQuotas(tx, trainClass.id);
    return {
      ...comparison,
      settings: input.settings,
      trainId: train.id,
      className: trainClass.name,
      source: provenance,
      notes: [...notes, ...comparison.notes],
      inForce: inForce && {
        id: inForce.id,
        name: inForce.name,
        ...judge(byStationPair(inForce.inputs.stops, inForce.quotas)),
      },
      current: current && { name: current.name, ...judge(current.quotas) },
    };
  },
});

export const tryExtraCoach = query({
  summary: "Tell what more seats on a stretch would carry and earn under a rule",
  heavy: "computation",
  input: scenarioSchema.extend({ rule: ruleSchema, coach: stretchSeatsSchema }),
  result: coachResult,
  run: async (input, tx) =>
    extraCoach((await loadScenario(tx, input)).inputs, input.rule, termsOf(input.settings), input.coach),
});
