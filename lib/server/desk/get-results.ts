import { entryOf, groupBy, sum } from "@/lib/collections";
import type { SalesDay } from "@/lib/demand/history/sales-day";
import { FARE_UNITS } from "@/lib/demand/sales/takings";
import { fieldError } from "@/lib/errors";
import { controlsByPair } from "@/lib/rail/controls/carry-controls";
import { inputsByPair } from "@/lib/rail/network/split-inputs";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { resultsSchema } from "@/lib/schemas/desk";
import { resultsResult, type PastOutcome } from "@/lib/schemas/results/desk";
import { addDays, daysBetween, weekdayOf } from "@/lib/service-date";
import { compareNames, trainAndClass } from "@/lib/text";
import { query } from "../operation/operation";
import { periodOf } from "../railway/load-railway";
import { MOST_RESULT_DAYS, pendingOfPlanned } from "../railway/pending-standings";
import { findPlannedDays, loadPlannedDays } from "../stored-plans/planned-days";
import type { StoredPlan } from "../stored-plans/stored-plan";
import { addEarned, gainsOf, loadEarned, noGains, type GainSums } from "./gain-sums";

const USUAL_DAYS = 28;

interface Sums {
  departures: Set<number>;
  passengers: number;
  forecast: number;
  error: number;
  ridden: number;
  offered: number;
  revenue: number | null;
  atCeiling: number;
  unsoldQuota: number;
  withFares: Set<number>;
  gains: GainSums;
}

const noSums = (): Sums => ({
  departures: new Set(),
  passengers: 0,
  forecast: 0,
  error: 0,
  ridden: 0,
  offered: 0,
  revenue: null,
  atCeiling: 0,
  unsoldQuota: 0,
  withFares: new Set(),
  gains: noGains(),
});

export const getResults = query({
  summary:
    "Set the sales of departures that have left against the plans that were published for their dates, with the estimated gain on first come",
  heavy: "computation",
  input: resultsSchema,
  result: resultsResult,
  async run({ by, trainId, ...period }, tx) {
    const to = [period.to ?? tx.clock.today, addDays(tx.clock.today, -1)].sort()[0]!;
    const from = period.from ?? addDays(to, 1 - USUAL_DAYS);
    if (daysBetween(from, to) >= MOST_RESULT_DAYS)
      throw fieldError("from", `Choose at most ${MOST_RESULT_DAYS} days.`);
    const planned = await findPlannedDays(tx, { from, to, trainId });
    const [total, groups] = [noSums(), new Map<string, Sums>()];
    let withoutSales = 0;
    for (const [classId, own] of groupBy(planned, (item) => item.classId!)) {
      const standings = await loadEarned(tx, classId, from, to);
      for (const { plan, first, sales } of await loadPlannedDays(tx, own)) {
        if (!sales) {
          withoutSales += 1;
          continue;
        }
        const { stops, seats } = plan.inputs;
        const name =
          by === "week"
            ? addDays(plan.date!, 1 - weekdayOf(plan.date!))
            : trainAndClass(plan.trainName, plan.className);
        const groupOf = (stop: number): Sums =>
          entryOf(groups, by === "station" ? stops[stop]!.name : name, noSums);
        const sumsAt = (stop: number): Sums[] => [total, groupOf(stop)];
        addDeparture(plan, inputsByPair(first.inputs).demand, sales, sumsAt);
        const standing = standings.get(plan.date!);
        if (standing) addEarned(plan, standing, (stop) => sumsAt(stop).map(({ gains }) => gains));
        for (const sums of by === "station" ? [total] : sumsAt(0)) {
          sums.offered += sum(seats);
          if (standing) sums.gains.offered += sum(seats);
        }
      }
    }
    const pending =
      planned.length > 0
        ? await pendingOfPlanned(tx, periodOf({ from, to }, to, MOST_RESULT_DAYS), planned)
        : undefined;
    return {
      from,
      to,
      withoutSales,
      pending: pending?.size ?? 0,
      total: outcomeOf("All", total),
      items: [...groups]
        .map(([name, sums]) => outcomeOf(name, sums))
        .sort((a, b) => compareNames(a.name, b.name)),
    };
  },
});

function addDeparture(
  { id, inputs, controls: ofBuckets }: StoredPlan,
  forecast: readonly number[],
  day: SalesDay,
  sumsAt: (stop: number) => Sums[],
): void {
  // History is kept by pair.
  const [{ fares }, controls] = [inputsByPair(inputs), controlsByPair(ofBuckets, inputs)];
  ticketsOf(inputs.stops).forEach(({ from, to }, ticket) => {
    const [sold, fare, ceiling] = [day.passengers[ticket]! || 0, fares[ticket], controls.ceilings[ticket]!];
    for (const sums of sumsAt(from)) {
      sums.departures.add(id);
      sums.passengers += sold;
      sums.forecast += forecast[ticket]!;
      sums.error += Math.abs(forecast[ticket]! - sold);
      sums.ridden += sold * (to - from);
      if (fare) sums.revenue = (sums.revenue ?? 0) + sold * Math.round(Number(fare) * FARE_UNITS);
      if (fare) sums.withFares.add(id);
      sums.atCeiling += Number(ceiling > 0 && sold >= ceiling);
      sums.unsoldQuota += Math.max(0, controls.quotas[ticket]! - sold);
    }
  });
}

function outcomeOf(
  name: string,
  { departures, withFares, gains, error, ridden, offered, revenue, ...counts }: Sums,
): PastOutcome {
  return {
    name,
    ...counts,
    departures: departures.size,
    withFares: withFares.size,
    ...gainsOf(gains),
    forecastError: counts.passengers > 0 ? error / counts.passengers : null,
    loadFactor: offered > 0 ? ridden / offered : null,
    revenue: revenue === null ? null : revenue / FARE_UNITS,
  };
}
