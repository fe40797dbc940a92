import { z } from "zod";
import { unique } from "@/lib/collections";
import { NotFoundError } from "@/lib/errors";
import type { DepartureInputs } from "@/lib/rail/network/departure-inputs";
import { normalMoney } from "@/lib/rail/network/money";
import type { Terms } from "@/lib/rail/policy/policy";
import { termsOf, type PlanSettings } from "@/lib/schemas/plan-settings";
import type { PlanFilter } from "@/lib/schemas/plans";
import { provenanceResult } from "@/lib/schemas/results/compare";
import { stopsResult } from "@/lib/schemas/results/network";
import type { PlanSummary } from "@/lib/schemas/results/plans";
import { settingsSchema } from "@/lib/schemas/settings";
import { toUtcDate } from "@/lib/service-date";
import { floatsIn } from "../db/binary-rows";
import { select, type Store } from "../db/database";

/** What many plans share. Its stored form also lists the tickets, for the SQL views. */
const basisSchema = z.object({
  stops: stopsResult,
  fares: z.array(z.string().nullable()),
  settings: settingsSchema,
});
export type Basis = z.output<typeof basisSchema>;

export async function loadBases({ db }: Store, hashes: readonly string[]): Promise<Map<string, Basis>> {
  const rows = await db.planBasis.findMany({ where: { hash: { in: unique(hashes) } } });
  return new Map(rows.map(({ hash, content }) => [hash, basisSchema.parse(content)]));
}

export interface StoredPlan extends PlanSummary {
  inputs: DepartureInputs;
  /** As they were given. */
  settings: PlanSettings;
  terms: Terms;
  quotas: number[];
  pool: number[];
}

export const PLANS = `"Plan" p LEFT JOIN "TrainClass" c ON c.id = p."classId"`;

/** In the order asked for. */
export async function loadPlans(store: Store, ids: readonly number[]): Promise<StoredPlan[]> {
  const rows = await select<
    Omit<StoredPlan, "inputs" | "settings" | "terms" | "source"> & {
      source: unknown;
      seats: number[];
      demand: Buffer;
      variance: Buffer;
      basisHash: string;
    }
  >(
    store,
    `SELECT p.id, p.name, status, version, c."trainId", "classId", "trainName", "className", date::text, rule, source,
       passengers, "turnedAway", revenue::text, to_json("savedAt") AS "savedAt", "basisHash",
       to_json(p.seats) AS seats, array_send(demand) AS demand, array_send(variance) AS variance,
       to_json(quotas) AS quotas, to_json(pool) AS pool
     FROM ${PLANS} JOIN unnest($1::int[]) WITH ORDINALITY wanted (id, place) ON wanted.id = p.id ORDER BY place`,
    [ids],
  );
  const bases = await loadBases(
    store,
    rows.map(({ basisHash }) => basisHash),
  );
  return rows.map(({ basisHash, seats, demand, variance, revenue, ...plan }) => {
    const { stops, fares, settings } = bases.get(basisHash)!;
    const spread = floatsIn(variance);
    return {
      ...plan,
      revenue: revenue && normalMoney(revenue),
      source: provenanceResult.parse(plan.source),
      settings,
      terms: termsOf(settings),
      inputs: {
        stops,
        seats,
        demand: floatsIn(demand),
        fares,
        ...(spread.length > 0 && { variance: spread }),
      },
    };
  });
}

export async function loadPlan(store: Store, id: number): Promise<StoredPlan> {
  const [plan] = await loadPlans(store, [id]);
  if (!plan) throw new NotFoundError("plan");
  return plan;
}

/** A date's own published plan, or else the one for any day. */
export async function planInForce(
  store: Store,
  classId: number | null,
  date: string | null,
): Promise<number | null> {
  if (classId === null) return null;
  const plan = await store.db.plan.findFirst({
    where: { status: "published", classId, OR: [{ date: date && toUtcDate(date) }, { date: null }] },
    orderBy: { date: { sort: "asc", nulls: "last" } },
    select: { id: true },
  });
  return plan?.id ?? null;
}

/** An SQL condition on `PLANS`, with its values. */
export function planCondition(
  { status, trainId, runId, from, to }: PlanFilter,
  search = "",
): [string, unknown[]] {
  return [
    `($1::text IS NULL OR status = $1) AND ($2::int IS NULL OR c."trainId" = $2) AND (date IS NULL OR date BETWEEN $3 AND $4)
     AND ($5 = '' OR strpos(lower(p.name || ' ' || "trainName"), lower($5)) > 0) AND ($6::int IS NULL OR "runId" = $6)`,
    [status, trainId, from ?? "-infinity", to ?? "infinity", search, runId],
  ];
}
