import { z } from "zod";
import { largest } from "@/lib/collections";
import { likelySales } from "@/lib/demand/sales/likely-sales";
import { InputError } from "@/lib/errors";
import { planningOf, type Planning } from "@/lib/rail/allocate/planning";
import { firstComeControls } from "@/lib/rail/controls/controls";
import { serveClaims } from "@/lib/rail/controls/serve-claims";
import { headlineOf } from "@/lib/rail/score/scorecard";
import { id } from "@/lib/schemas/common";
import { sourceSchema, type Scenario } from "@/lib/schemas/compare";
import { classPressuresResult, trainToCompareResult } from "@/lib/schemas/results/compare";
import { select, type Snapshot } from "../db/database";
import { loadScenarioTerms } from "../departures/departure-terms";
import type { StoredDeparture } from "../departures/load-departure";
import { loadTrain, loadTrains } from "../network/trains";
import { query } from "../operation/operation";

/** The stored loads are a forecast's, so the few trains that they rank first are measured again on their usual demand. */
const SHORTLIST = 8;

export const findTrainToCompare = query({
  summary: "Get the train to open Compare on: the one given if it is still there, or else the busiest",
  heavy: "computation",
  input: z.object({ last: id.optional() }),
  result: trainToCompareResult,
  async run({ last }, tx) {
    if (last && (await tx.db.train.count({ where: { id: last } })) > 0) return { trainId: last };
    const shortlist = await select<{ id: number }>(
      tx,
      `SELECT c."trainId" AS id FROM "TrainClass" c
       LEFT JOIN (SELECT "classId", avg(load) AS load FROM "Standing" WHERE date >= $1 GROUP BY 1) s ON s."classId" = c.id
       GROUP BY 1 ORDER BY max(s.load) DESC NULLS LAST, bool_or(EXISTS (SELECT FROM "Demand" WHERE "classId" = c.id)) DESC, 1
       LIMIT ${SHORTLIST}`,
      [tx.clock.today],
    );
    const ranked = [];
    for (const train of await loadTrains(
      tx,
      shortlist.map((row) => row.id),
    ))
      for (const { name } of train.classes) {
        const planning = (await loadIfPlannable(tx, { trainId: train.id, class: name }))?.planning;
        ranked.push({
          trainId: train.id,
          load: planning ? loadOf(planning) : -1,
          short: planning ? seatsShort(planning) : 0,
        });
      }
    return { trainId: ranked.sort((a, b) => b.short - a.short || b.load - a.load)[0]?.trainId ?? null };
  },
});

export const listClassPressures = query({
  summary: "Tell how short of seats each class of a train is, on the same choice of demand",
  heavy: "computation",
  input: sourceSchema.omit({ seats: true }).extend({ trainId: id }),
  result: classPressuresResult,
  async run(input, tx) {
    const items = [];
    for (const { name } of (await loadTrain(tx, input.trainId)).classes) {
      const own = await loadIfPlannable(tx, { ...input, class: name });
      items.push({
        className: name,
        refused: own ? refusedByFirstCome(own) : null,
        load: own ? loadOf(own.planning) : null,
      });
    }
    const refusedOf = ({ refused }: { refused: number | null }): number => Math.round(refused ?? -1);
    return { items: items.sort((a, b) => refusedOf(b) - refusedOf(a) || (b.load ?? 0) - (a.load ?? 0)) };
  },
});

type Plannable = Pick<StoredDeparture, "expected"> & { planning: Planning };

/** Undefined for a class that lacks seats or demand. */
async function loadIfPlannable(
  store: Snapshot,
  scenario: Omit<Scenario, "settings">,
): Promise<Plannable | undefined> {
  try {
    const { inputs, terms, expected } = await loadScenarioTerms(store, { ...scenario, settings: {} });
    return { expected, planning: planningOf(inputs, terms, { lenient: true }) };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function loadOf({ claimLoads, limits }: Planning): number {
  return largest(claimLoads.map((load, segment) => load / Math.max(1, limits.sellable[segment]!)));
}

function seatsShort({ claimLoads, limits }: Planning): number {
  return largest(claimLoads.map((load, segment) => Math.max(0, load - limits.sellable[segment]!)));
}

/** As the scorecard gives it: likely where demand has a spread, and otherwise on paper. */
function refusedByFirstCome({ planning, expected }: Plannable): number {
  const sales = planning.variance && likelySales(planning, [], expected.saleModel().curves);
  return sales
    ? sales.firstCome.refused
    : headlineOf(planning, serveClaims(planning, firstComeControls(planning))).turnedAway;
}
