import { z } from "zod";
import type { Stop } from "@/lib/rail/network/line";
import { stationPair, ticketsOf } from "@/lib/rail/network/tickets";
import { select, type Store } from "../db/database";

/** In this form, quotas outlast a change of stops. */
export function byStationPair(stops: readonly Stop[], quotas: readonly number[]): Record<string, number> {
  return Object.fromEntries(
    ticketsOf(stops).map((ticket, index) => [stationPair(stops, ticket), quotas[index]!]),
  );
}

/** The quotas that the operator sets outside RailQuota, by station pair. */
export async function loadCurrentQuotas(
  store: Store,
  classId: number,
): Promise<{ name: string; quotas: Record<string, number> } | null> {
  const [row] = await select<{ fileName: string; quotas: unknown }>(
    store,
    `SELECT "fileName", quotas FROM "CurrentQuotas" WHERE "classId" = $1`,
    [classId],
  );
  return row ? { name: row.fileName, quotas: z.record(z.string(), z.number()).parse(row.quotas) } : null;
}
