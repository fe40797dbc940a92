import { InputError } from "@/lib/errors";
import { compareRules } from "@/lib/rail/compare-rules";
import type { Comparison } from "@/lib/rail/comparison";
import { extraCoach, type CoachGain } from "@/lib/rail/extra-coach";
import { judgeQuotas, type Judgement } from "@/lib/rail/judge-quotas";
import { stretchName, stretchOf } from "@/lib/rail/station-refs";
import type { CompareFlags } from "./compare";
import { loadCounts, loadDepartures, onDeparture, type DepartureToPlan } from "./load-departures";

export interface ComparisonReport extends DepartureToPlan, Comparison {
  /** Null if there are no current quotas for this train. */
  current: Judgement | null;
  /** For each outcome; empty if the train does not run the coach's stretch. */
  coach: CoachGain[];
}

export async function compareDepartures({
  rules,
  current,
  coach,
  ...flags
}: CompareFlags): Promise<ComparisonReport[]> {
  const departures = await loadDepartures(flags);
  const currentQuotas = current === undefined ? [] : await loadCounts(current, "quotas", departures, flags);
  if (coach && !departures.some(({ stops }) => stretchOf(stops, coach)))
    throw new InputError(`no train runs ${stretchName(coach)}`);

  const reports: ComparisonReport[] = [];
  for (const [index, departure] of departures.entries()) {
    const comparison = await onDeparture(departure, () => compareRules(departure, rules, departure.settings));
    const gains: CoachGain[] = [];
    if (coach && stretchOf(departure.stops, coach))
      for (const { rule } of comparison.outcomes)
        gains.push(await extraCoach(departure, rule, departure.settings, coach));
    const quotas = currentQuotas[index];
    reports.push({
      ...departure,
      ...comparison,
      current: quotas ? judgeQuotas(comparison, quotas) : null,
      coach: gains,
    });
  }
  return reports;
}
