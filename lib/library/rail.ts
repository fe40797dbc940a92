import { z } from "zod";
import type { RuleId } from "@/lib/claims/rules/registry";
import { InputError } from "@/lib/errors";
import type { Planning } from "@/lib/rail/allocate/planning";
import { describeQuota } from "@/lib/rail/explain/describe-quota";
import { bucketFields } from "@/lib/rail/network/buckets";
import { compareRules as compare } from "@/lib/rail/plan/compare-rules";
import { planDeparture, type Plan } from "@/lib/rail/plan/plan-departure";
import { ruleSchema } from "@/lib/schemas/compare";
import { parseInput } from "@/lib/schemas/parse-input";
import { termsOf, type PlanSettings } from "@/lib/schemas/plan-settings";
import { settingsSchema } from "@/lib/schemas/settings";
import { inputsOf, type Train } from "./train";

export interface TrainPlan {
  rule: RuleId;
  /** Every sellable pair, or each of its buckets, in running order. `exact` is the quota before rounding. */
  quotas: {
    origin: string;
    destination: string;
    bucket?: string;
    nest?: number | null;
    demand: number;
    quota: number;
    exact: number;
  }[];
  /** `pool` is the seats that no quota takes. */
  segments: { from: string; to: string; seats: number; allocated: number; pool: number }[];
  passengers: number;
  turnedAway: number;
  /** Null if there are no seats. */
  loadFactor: number | null;
  /** Exact decimal text; null without fares. */
  revenue: string | null;
  /** In English, why the quota at this index is what it is. */
  explain(index: number): string;
}

export interface ComparedPlan extends TrainPlan {
  /** Against the most that any quotas could earn, and could carry, under the same limits. */
  revenueGivenUp: string | null;
  passengersGivenUp: number;
  giniOfFillRates: number;
}

function trainPlan(planning: Planning, outcome: Plan["outcome"]): TrainPlan {
  const { stops, tickets, demand, seats } = planning;
  const { passengers, turnedAway, loadFactor, revenue } = outcome.scorecard;
  return {
    rule: outcome.rule,
    quotas: tickets.map(({ from, to, bucket }, ticket) => ({
      origin: stops[from]!.name,
      destination: stops[to]!.name,
      ...bucketFields(bucket),
      demand: demand[ticket]!,
      quota: outcome.quotas[ticket]!,
      exact: outcome.exact[ticket]!,
    })),
    segments: seats.map((count, segment) => ({
      from: stops[segment]!.name,
      to: stops[segment + 1]!.name,
      seats: count,
      allocated: outcome.loads[segment]!,
      pool: outcome.pool[segment]!,
    })),
    passengers,
    turnedAway,
    loadFactor,
    revenue,
    explain(index) {
      if (!tickets[index]) throw new InputError(`there is no quota at index ${index}`);
      return describeQuota(planning, outcome, index);
    },
  };
}

/** Whole-seat quotas by one rule. Settings name stations by their names. Throws an InputError if limits conflict or the rule lacks something, such as fares. */
export async function planTrain(train: Train, rule: RuleId, settings: PlanSettings = {}): Promise<TrainPlan> {
  const plan = await planDeparture(
    inputsOf(train),
    parseInput(ruleSchema, rule),
    termsOf(parseInput(settingsSchema, settings)),
  );
  return trainPlan(plan, plan.outcome);
}

/** Several rules under the same settings, in the order given, each with its price of fairness. It throws as `planTrain` does. */
export async function compareRules(
  train: Train,
  rules: readonly RuleId[],
  settings: PlanSettings = {},
): Promise<ComparedPlan[]> {
  const comparison = await compare(
    inputsOf(train),
    parseInput(z.array(ruleSchema), rules),
    termsOf(parseInput(settingsSchema, settings)),
  );
  const [lacking] = comparison.unavailable;
  if (lacking) throw new InputError(`${lacking.rule}: ${lacking.reason}`);
  return comparison.outcomes.map((outcome) => ({
    ...trainPlan(comparison, outcome),
    revenueGivenUp: outcome.priceOfFairness.revenue,
    passengersGivenUp: outcome.priceOfFairness.passengers,
    giniOfFillRates: outcome.scorecard.giniOfFillRates,
  }));
}
