import { z } from "zod";
import { ridesOf } from "@/lib/rail/seating/chart-plan";
import type { SeatChart } from "@/lib/rail/seating/seat-chart";
import { seatRunsResult, unseatedResult } from "@/lib/schemas/results/seats";
import { select, type Store } from "../db/database";
import type { StoredPlan } from "./stored-plan";

export interface StoredChart extends SeatChart {
  /** The plan whose seats it keeps where it can. */
  replaces: number | null;
}

/** The coaches and the rides are the plan's own, so they are not stored again. */
const columnSchema = z.object({
  /** In fours: ride, coach, first seat and count. */
  blocks: z.array(z.int()),
  blocked: seatRunsResult,
  unseated: unseatedResult,
  moved: z.int().nullable(),
  replaces: z.int().nullable(),
});

export function seatChartColumn({ blocks, blocked, unseated, moved, replaces }: StoredChart): string {
  const flat = blocks.flatMap(({ ride, coach, first, count }) => [ride, coach, first, count]);
  return JSON.stringify({ blocks: flat, blocked, unseated, moved, replaces });
}

/** By id, for those of the plans that have a chart. If none has, the database is not asked. */
export async function loadSeatCharts(
  store: Store,
  plans: readonly StoredPlan[],
): Promise<Map<number, StoredChart>> {
  const charted = new Map(plans.filter(({ coaches }) => coaches).map((plan) => [plan.id, plan]));
  if (charted.size === 0) return new Map();
  const rows = await select<{ id: number; seatChart: unknown }>(
    store,
    `SELECT id, "seatChart" FROM "Plan" WHERE id = ANY($1) AND "seatChart" IS NOT NULL`,
    [[...charted.keys()]],
  );
  return new Map(
    rows.map(({ id, seatChart }) => {
      const { inputs, controls, coaches } = charted.get(id)!;
      const { blocks: flat, ...rest } = columnSchema.parse(seatChart);
      const rides = ridesOf(inputs, controls);
      const blocks = Array.from({ length: flat.length / 4 }, (_, index) => {
        const [ride, coach, first, count] = flat.slice(4 * index, 4 * index + 4) as [
          number,
          number,
          number,
          number,
        ];
        const { from, to } = rides[ride]!;
        return { from, to, ride, coach, first, count };
      });
      return [id, { ...rest, coaches: coaches!, rides, blocks }];
    }),
  );
}
