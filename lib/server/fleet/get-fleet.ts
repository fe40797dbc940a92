import { sum } from "@/lib/collections";
import { pageOf } from "@/lib/schemas/common";
import { ATTENTIONS, fleetSchema, type Attention } from "@/lib/schemas/fleet";
import { fleetResult, type FleetRow } from "@/lib/schemas/results/fleet";
import { sortRows } from "@/lib/sort-rows";
import { findTrains } from "../network/find-trains";
import { query } from "../operation/operation";
import { datesOfWindow } from "./fleet-days";
import { fleetRows } from "./fleet-rows";

function riskOf(days: FleetRow["days"]): number {
  return sum(
    days.map((day) => Math.max(0, Math.min(3, day?.load ?? 0) - 1) / (day?.plan === "published" ? 4 : 1)),
  );
}

export const getFleet = query({
  summary:
    "Get trains by dates, with expected loads and what needs attention. While any is `pending`, refresh the fleet",
  heavy: "computation",
  input: fleetSchema,
  result: fleetResult,
  async run(input, tx) {
    const dates = datesOfWindow(input, tx.clock.today);
    const found = await findTrains(tx, input.search, input);
    const rows = await fleetRows(tx, dates);
    const trains = found.map((train) => ({ ...train, ...rows.get(train.id)! }));
    const needing = (attention: Attention | undefined): typeof trains =>
      trains.filter((train) => !attention || train.attention.includes(attention));
    const wanted = needing(input.attention);
    const running = input.running ? wanted.filter(({ days }) => days.some(Boolean)) : wanted;
    const risks = new Map(running.map(({ id, days }) => [id, riskOf(days)]));
    const chosen = input.order === "risk" ? sortRows(running, ({ id }) => risks.get(id), true) : running;
    return {
      ...pageOf(chosen, input),
      trainIds: chosen.map(({ id }) => id),
      dates,
      matching: trains.length,
      idle: wanted.length - running.length,
      attention: Object.fromEntries(
        ATTENTIONS.map((attention) => [attention, needing(attention).length]),
      ) as Record<Attention, number>,
      pending: trains.filter(({ isPending }) => isPending).length,
      lastHistory:
        trains
          .flatMap(({ lastHistory }) => lastHistory ?? [])
          .sort()
          .at(-1) ?? null,
    };
  },
});
