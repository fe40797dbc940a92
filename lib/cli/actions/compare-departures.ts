import type { RuleId } from "@/lib/claims/rules/registry";
import { InputError } from "@/lib/errors";
import { spreadOverBuckets } from "@/lib/rail/network/even-buckets";
import { stretchName, stretchOf, type StretchSeats } from "@/lib/rail/network/station-refs";
import { compareRules } from "@/lib/rail/plan/compare-rules";
import { extraCoach, type CoachGain } from "@/lib/rail/plan/extra-coach";
import { judgeQuotas } from "@/lib/rail/score/judge-quotas";
import type { PlanningFlags } from "../flags/planning-flags";
import { inputsOf, loadCounts, loadDepartures, onDeparture } from "../input/load-departures";
import type { ComparisonReport } from "../output/comparison-text";

export type CompareFlags = PlanningFlags & { rules?: RuleId[]; current?: string; coach?: StretchSeats };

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
    const inputs = inputsOf(departure);
    const comparison = await onDeparture(departure, () => compareRules(inputs, rules, departure.terms));
    const gains: CoachGain[] = [];
    if (coach && stretchOf(departure.stops, coach))
      for (const { rule } of comparison.outcomes)
        gains.push(await extraCoach(inputs, rule, departure.terms, coach));
    const quotas = currentQuotas[index];
    reports.push({
      ...departure,
      ...comparison,
      current: quotas ? judgeQuotas(comparison, spreadOverBuckets(comparison.tickets, quotas)) : null,
      coach: gains,
    });
  }
  return reports;
}
