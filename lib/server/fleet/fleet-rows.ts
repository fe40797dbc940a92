import { ATTENTIONS, type Attention } from "@/lib/schemas/fleet";
import type { FleetRow } from "@/lib/schemas/results/fleet";
import { addDays } from "@/lib/service-date";
import { select, type Snapshot } from "../db/database";
import { fleetDays } from "./fleet-days";

const RECENT_DAYS = 28;

/** By train: its days, and what about it needs attention. */
export async function fleetRows(store: Snapshot, dates: readonly string[]): Promise<Map<number, FleetRow>> {
  const trains = await fleetDays(store, dates);
  const histories = await select<{ trainId: number; last: string | null }>(
    store,
    `SELECT "trainId", max((SELECT max(date) FROM "Demand" WHERE "classId" = c.id))::text AS last
     FROM "TrainClass" c GROUP BY 1`,
  );
  const lastHistories = new Map(histories.map(({ trainId, last }) => [trainId, last]));
  const recentSince = addDays([dates[0]!, store.clock.today].sort()[0]!, -RECENT_DAYS);
  return new Map(
    trains.map(({ id, days, lack, lacksPlan, isPending }) => {
      const lastHistory = lastHistories.get(id) ?? null;
      const holds: Record<Attention, boolean> = {
        "turned-away": days.some((day) => (day?.load ?? 0) > 1),
        "no-plan": lacksPlan,
        stale: days.some((day) => day?.plan === "stale"),
        "no-history": days.some(Boolean) && (lastHistory ?? "") < recentSince,
      };
      const attention = ATTENTIONS.filter((kind) => holds[kind]);
      return [id, { days, attention, lastHistory, lack, isPending }];
    }),
  );
}
