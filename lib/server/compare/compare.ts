import { unique } from "@/lib/collections";
import { compareRules } from "@/lib/rail/compare-rules";
import { extraCoach } from "@/lib/rail/extra-coach";
import { judgeQuotas, type Judgement } from "@/lib/rail/judge-quotas";
import { stationPair } from "@/lib/rail/tickets";
import { compareSchema, ruleSchema, scenarioSchema } from "@/lib/schemas/compare";
import { stretchSeatsSchema } from "@/lib/schemas/settings";
import { query } from "../operation";
import { loadPlan, planInForce } from "../plans/stored-plan";
import { byStationPair } from "./current-quotas";
import { loadScenario } from "./load-departure";

export const compare = query({
  summary: "Compare rules on one train and class, beside the plan in force and the operator's current quotas",
  heavy: "computation",
  input: compareSchema,
  async run(input, tx) {
    const { train, trainClass, departure, source, notes } = await loadScenario(tx, input);
    const comparison = await compareRules(departure, unique(input.rules), input.settings);
    const judge = (byPair: Record<string, number>): Judgement =>
      judgeQuotas(
        comparison,
        comparison.tickets.map((ticket) => byPair[stationPair(train.stops, ticket)] ?? 0),
      );
    const inForceId = await planInForce(tx, trainClass.id, input.date ?? null);
    const inForce = inForceId === null ? null : await loadPlan(tx, inForceId);
    const current = await tx.db.currentQuotas.findUnique({ where: { classId: trainClass.id } });
    return {
      ...comparison,
      trainId: train.id,
      className: trainClass.name,
      source,
      notes: [...notes, ...comparison.notes],
      inForce: inForce && {
        id: inForce.id,
        name: inForce.name,
        ...judge(byStationPair(inForce.departure.stops, inForce.quotas)),
      },
      current: current && { name: current.fileName, ...judge(current.quotas as Record<string, number>) },
    };
  },
});

export const tryExtraCoach = query({
  summary: "Tell what more seats on a stretch would carry and earn under a rule",
  heavy: "computation",
  input: scenarioSchema.extend({ rule: ruleSchema, coach: stretchSeatsSchema }),
  run: async (input, tx) =>
    extraCoach((await loadScenario(tx, input)).departure, input.rule, input.settings, input.coach),
});
