import { entryOf, groupBy, sum } from "@/lib/collections";
import type { SalesDay } from "@/lib/demand/history/sales-day";
import { FARE_UNITS } from "@/lib/demand/sales/takings";
import { fieldError } from "@/lib/errors";
import { controlsByPair } from "@/lib/rail/controls/carry-controls";
import { sellAlike } from "@/lib/rail/network/line";
import { inputsByPair } from "@/lib/rail/network/split-inputs";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { resultsSchema } from "@/lib/schemas/desk";
import { resultsResult, type PastOutcome } from "@/lib/schemas/results/desk";
import { addDays, daysBetween, weekdayOf } from "@/lib/service-date";
import { compareNames, trainAndClass } from "@/lib/text";
import { select } from "../db/database";
import { loadHistory } from "../demand/history";
import { stopsHash } from "../network/revisions";
import { query } from "../operation/operation";
import { ITEM_COLUMNS, ITEMS, putsDatedPlan, type StoredItem } from "../stored-plans/feed-items";
import { loadOffers } from "../stored-plans/offers";
import { loadPlans, type StoredPlan } from "../stored-plans/stored-plan";

const USUAL_DAYS = 28;
const MOST_DAYS = 366;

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
});

export const getResults = query({
  summary: "Set the sales of departures that have left against the plans that were published for their dates",
  heavy: "computation",
  input: resultsSchema,
  result: resultsResult,
  async run({ by, trainId, ...period }, tx) {
    const to = [period.to ?? tx.clock.today, addDays(tx.clock.today, -1)].sort()[0]!;
    const from = period.from ?? addDays(to, 1 - USUAL_DAYS);
    if (daysBetween(from, to) >= MOST_DAYS) throw fieldError("from", `Choose at most ${MOST_DAYS} days.`);
    // Only what the feed had told by the end of its day counts, so a plan that was made in hindsight never does.
    const ON_TIME = `FROM "Publication" WHERE "classId" = d."classId" AND date = d.date AND "toldOn" <= date`;
    const planned = await select<StoredItem & { firstId: number }>(
      tx,
      `SELECT ${ITEM_COLUMNS}, (SELECT "planId" ${ON_TIME} AND ${putsDatedPlan(`"Publication"`)} ORDER BY id LIMIT 1) AS "firstId"
       FROM (SELECT DISTINCT "classId", date FROM "Plan" WHERE status <> 'draft' AND date BETWEEN $1 AND $2) d
       JOIN "TrainClass" c ON c.id = d."classId" JOIN (${ITEMS}) ON u.id = (SELECT max(id) ${ON_TIME} AND event <> 'renamed')
       WHERE u.event = 'published' AND p.date IS NOT NULL AND ($3::int IS NULL OR c."trainId" = $3) ORDER BY c."trainId", c.id, d.date`,
      [from, to, trainId],
    );
    const [total, groups] = [noSums(), new Map<string, Sums>()];
    let withoutSales = 0;
    for (const [classId, own] of groupBy(planned, (item) => item.classId!)) {
      const offers = await loadOffers(tx, own, { withVariance: false });
      const firsts = await loadPlans(
        tx,
        own.map(({ firstId }) => firstId),
        { withVariance: false },
      );
      const histories = new Map<string, Promise<Map<string | null, SalesDay>>>();
      for (const [place, plan] of offers.entries()) {
        const { stops } = plan.inputs;
        const history = await entryOf(
          histories,
          stopsHash(stops),
          async () =>
            new Map((await loadHistory(tx, classId, stops, { from, to })).map((day) => [day.date, day])),
        );
        const day = history.get(plan.date);
        if (!day) {
          withoutSales += 1;
          continue;
        }
        const first = firsts[place];
        const { demand } = inputsByPair(
          (first && sellAlike(first.inputs.stops, stops) ? first : plan).inputs,
        );
        const name =
          by === "week"
            ? addDays(plan.date!, 1 - weekdayOf(plan.date!))
            : trainAndClass(plan.trainName, plan.className);
        const groupOf = (stop: number): Sums =>
          entryOf(groups, by === "station" ? stops[stop]!.name : name, noSums);
        addDeparture(plan, demand, day, (stop) => [total, groupOf(stop)]);
        for (const sums of by === "station" ? [total] : [total, groupOf(0)])
          sums.offered += sum(plan.inputs.seats);
      }
    }
    return {
      from,
      to,
      withoutSales,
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
      sums.atCeiling += Number(ceiling > 0 && sold >= ceiling);
      sums.unsoldQuota += Math.max(0, controls.quotas[ticket]! - sold);
    }
  });
}

function outcomeOf(
  name: string,
  { departures, error, ridden, offered, revenue, ...counts }: Sums,
): PastOutcome {
  return {
    name,
    ...counts,
    departures: departures.size,
    forecastError: counts.passengers > 0 ? error / counts.passengers : null,
    loadFactor: offered > 0 ? ridden / offered : null,
    revenue: revenue === null ? null : revenue / FARE_UNITS,
  };
}
