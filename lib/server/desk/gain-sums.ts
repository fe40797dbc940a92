import { unique, zeros } from "@/lib/collections";
import { DRAW_COUNT, GAIN_MEASURES, rangeOf, type GainMeasure } from "@/lib/demand/sales/earned";
import { hasBuckets } from "@/lib/rail/network/buckets";
import { hasFares } from "@/lib/rail/network/departure-inputs";
import { ticketsOf } from "@/lib/rail/network/tickets";
import type { PastOutcome } from "@/lib/schemas/results/desk";
import { select, type Snapshot } from "../db/database";
import type { PastFigures } from "../standings/load-past";
import { isOfItsTime } from "../standings/standing-row";
import type { StoredPlan } from "../stored-plans/stored-plan";

type Earned = NonNullable<PastFigures["earned"]>;

/** Over some departures and stops: each draw's total gain on first come. */
export interface GainSums extends Record<GainMeasure, number[]> {
  refused: number;
  offered: number;
  isEstimated: boolean;
  hasRevenue: boolean;
}

export const noGains = (): GainSums => ({
  passengers: zeros(DRAW_COUNT),
  seatSegments: zeros(DRAW_COUNT),
  revenue: zeros(DRAW_COUNT),
  refused: 0,
  offered: 0,
  isEstimated: false,
  hasRevenue: false,
});

/** By date, what a class's plans earned, for the departures whose standings have it. */
export async function loadEarned(
  store: Snapshot,
  classId: number,
  from: string,
  to: string,
): Promise<Map<string, Earned>> {
  const rows = await select<{ date: string; earned: Earned }>(
    store,
    `SELECT date::text, earned FROM "Standing" WHERE "classId" = $1 AND date BETWEEN $2 AND $3 AND earned IS NOT NULL AND ${isOfItsTime("$4")}`,
    [classId, from, to, store.clock.today],
  );
  return new Map(rows.map(({ date, earned }) => [date, earned]));
}

export function addEarned(
  { inputs }: StoredPlan,
  { draws, refused }: Earned,
  sumsAt: (stop: number) => GainSums[],
): void {
  // History does not say what each bucket sold, and that is where such a plan earns its money.
  const hasRevenue = hasFares(inputs) && !hasBuckets(inputs.tickets);
  for (const stop of unique(ticketsOf(inputs.stops).map(({ from }) => from)))
    for (const sums of sumsAt(stop)) {
      sums.isEstimated = true;
      sums.hasRevenue ||= hasRevenue;
      sums.refused += refused[stop]!;
      for (const measure of GAIN_MEASURES)
        if (measure !== "revenue" || hasRevenue)
          draws?.[measure].forEach((byStop, draw) => (sums[measure][draw]! += byStop[stop]!));
    }
}

export function gainsOf(sums: GainSums): Pick<PastOutcome, "refused" | "gain"> {
  const { passengers, seatSegments, revenue, refused, offered, isEstimated, hasRevenue } = sums;
  if (!isEstimated) return { refused: null, gain: null };
  return {
    refused,
    gain: {
      passengers: rangeOf(passengers),
      loadFactor: offered > 0 ? rangeOf(seatSegments.map((ridden) => ridden / offered)) : null,
      revenue: hasRevenue ? rangeOf(revenue) : null,
    },
  };
}
