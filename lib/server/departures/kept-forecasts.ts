// A forecast is fitted once for each version of its inputs. Keeping it in Postgres lets every thread, worker and command share it.

import { unique } from "@/lib/collections";
import { LEARNED_DAYS } from "@/lib/demand/bookings/booking-curve";
import type { TripCurves } from "@/lib/demand/bookings/trip-curves";
import type { Expectation } from "@/lib/demand/departure/class-record";
import { saleModelOf } from "@/lib/demand/forecasting/on-sale";
import type { PickupWeights } from "@/lib/demand/forecasting/pickup";
import type { Ticket } from "@/lib/rail/network/line";
import { binaryArray, insertRows } from "../db/binary-rows";
import type { Snapshot, Store } from "../db/database";
import { fields, floats, selectArrays, words } from "../db/select-arrays";
import type { ChosenDemand } from "./demand-source";

export interface ExpectedDemand extends Expectation, Pick<ChosenDemand, "provenance" | "notes"> {}

/** Which class's demand, as it was at which stamp, and which kind of it. */
export interface ForecastKey {
  classId: number;
  stamp: string;
  source: string;
}

/** Only this file writes it, and an upgrade that changes it empties the table, so it needs no schema. */
interface Facts {
  models: { curves: TripCurves; weights: PickupWeights[] }[];
  days: (Pick<ChosenDemand, "provenance" | "notes"> & { model: number; hasVariance: boolean })[];
}

/** By date, with "" for a usual day. It may give more dates than were asked for. */
export async function loadKept(
  store: Store,
  { classId, stamp, source }: ForecastKey,
  pairs: readonly Ticket[],
  dates: readonly string[],
): Promise<Map<string, ExpectedDemand>> {
  const rows = await selectArrays(
    store,
    { own: fields<{ dates: string[] }>("dates"), facts: words("facts"), figures: floats("figures") },
    `FROM "KeptForecast" WHERE "classId" = $1 AND stamp = $2 AND source = $3 AND dates && $4`,
    [classId, stamp, source, dates],
  );
  const kept = new Map<string, ExpectedDemand>();
  for (const { own, facts, figures } of rows) {
    const { models, days } = JSON.parse(facts!) as Facts;
    const saleModels = models.map(({ curves, weights }) =>
      saleModelOf(pairs, curves, (point) => weights[point]!),
    );
    let read = 0;
    const next = (): number[] => figures.slice(read, (read += pairs.length));
    days.forEach(({ model, hasVariance, ...day }, place) =>
      kept.set(own.dates[place]!, {
        ...day,
        demand: next(),
        ...(hasVariance && { variance: next() }),
        saleModel: () => saleModels[model]!,
      }),
    );
  }
  return kept;
}

export async function keep(
  store: Store,
  key: ForecastKey,
  byDate: ReadonlyMap<string, ExpectedDemand>,
): Promise<void> {
  if (byDate.size === 0) return;
  const days = [...byDate.values()];
  const models = unique(days.map((day) => day.saleModel()));
  const facts: Facts = {
    models: models.map(({ curves, weightsAt }) => ({
      curves,
      weights: LEARNED_DAYS.map((daysBefore) => weightsAt(daysBefore)),
    })),
    days: days.map(({ provenance, notes, variance, saleModel }) => ({
      provenance,
      notes,
      model: models.indexOf(saleModel()),
      hasVariance: variance !== undefined,
    })),
  };
  await insertRows(store, "KeptForecast", [
    {
      ...key,
      dates: `{${[...byDate.keys()].map((date) => `"${date}"`).join()}}`,
      facts: JSON.stringify(facts),
      figures: binaryArray(
        "float8",
        ([] as number[]).concat(...days.flatMap(({ demand, variance = [] }) => [demand, variance])),
      ),
    },
  ]);
}

/** Drops what nobody can ask for any more: of these classes, or of all. */
export async function dropOldForecasts(
  { sql, clock }: Snapshot,
  classIds?: readonly number[],
): Promise<void> {
  await sql.query(
    `DELETE FROM "KeptForecast" WHERE id IN (SELECT id FROM "KeptForecast" k WHERE ($1::int[] IS NULL OR "classId" = ANY($1))
       AND ($2 > ALL(dates) AND '' <> ALL(dates) OR NOT EXISTS (
         SELECT FROM "TrainClass" c JOIN "Train" t ON t.id = c."trainId" WHERE c.id = k."classId" AND t."forecastStamp" = k.stamp))
     FOR UPDATE SKIP LOCKED)`,
    [classIds, clock.today],
  );
}
