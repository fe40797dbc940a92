import { InputError } from "@/lib/errors";
import { describeUnseated } from "@/lib/rail/seating/chart-plan";
import { poolRuns } from "@/lib/rail/seating/pool-runs";
import { byId } from "@/lib/schemas/common";
import { seatChartResult } from "@/lib/schemas/results/seats";
import type { Store } from "../db/database";
import { stopNamer } from "../network/station-names";
import { query } from "../operation/operation";
import { chartsOnSale } from "../stored-plans/chart-plans";
import { offerUnder } from "../stored-plans/offers";
import { loadSeatCharts } from "../stored-plans/seat-charts";
import { loadPlan, type StoredPlan } from "../stored-plans/stored-plan";

const NAMED_TICKETS = 5;

export const getSeatChart = query({
  summary: "Get a plan's seat chart: the coach and seat numbers of each ticket's planned seats",
  input: byId,
  result: seatChartResult,
  async run({ id }, tx) {
    const stored = await loadPlan(tx, id);
    const plan = (await offerUnder(tx, stored)) ?? stored;
    const [chart] = await chartsOnSale(tx, [plan]);
    if (!chart)
      throw new InputError(
        "This plan has no seat chart, since its class listed no coaches when it was made. List them, and plan again.",
      );
    const { stops } = plan.inputs;
    return { ...chart, plan, stops: (await stopNamer(tx, [stops]))(stops), pool: poolRuns(chart) };
  },
});

/** What must be said of a plan's seat chart wherever the plan is shown. Null if it has none. */
export async function seatingOf(store: Store, plan: StoredPlan): Promise<{ unseated: string[] } | null> {
  const chart = (await loadSeatCharts(store, [plan])).get(plan.id);
  return chart ? { unseated: describeUnseated(plan.inputs.stops, chart, NAMED_TICKETS) } : null;
}
