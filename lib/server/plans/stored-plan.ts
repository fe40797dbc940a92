import type { RuleId } from "@/lib/claims/rules/registry";
import { unique } from "@/lib/collections";
import { NotFoundError } from "@/lib/errors";
import type { Departure, Ticket } from "@/lib/rail/line";
import { normalMoney } from "@/lib/rail/money";
import type { PlanSettings } from "@/lib/rail/settings";
import type { PlanFilter, PlanStatus } from "@/lib/schemas/plans";
import { floatsIn } from "../binary-rows";
import type { Source } from "../compare/load-departure";
import { select, type Store } from "../database";

export interface PlanSummary {
  id: number;
  name: string;
  status: PlanStatus;
  version: number;
  /** Null once the train or class is deleted. */
  trainId: number | null;
  classId: number | null;
  trainName: string;
  className: string;
  date: string | null;
  rule: RuleId;
  source: Source;
  passengers: number;
  turnedAway: number;
  revenue: string | null;
  savedAt: string;
}

/** What many plans share. */
export interface Basis extends Pick<Departure, "stops" | "fares"> {
  tickets: Ticket[];
  settings: PlanSettings;
}

export interface StoredPlan extends PlanSummary {
  departure: Departure;
  settings: PlanSettings;
  quotas: number[];
  pool: number[];
}

export const PLANS = `"Plan" p LEFT JOIN "TrainClass" c ON c.id = p."classId"`;

/** In the order asked for. */
export async function loadPlans(store: Store, ids: readonly number[]): Promise<StoredPlan[]> {
  const rows = await select<
    Omit<StoredPlan, "departure" | "settings"> & {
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
  const stored = await select<{ hash: string; content: Basis }>(
    store,
    `SELECT * FROM "PlanBasis" WHERE hash = ANY($1)`,
    [unique(rows.map(({ basisHash }) => basisHash))],
  );
  const bases = new Map(stored.map(({ hash, content }) => [hash, content]));
  return rows.map(({ basisHash, seats, demand, variance, revenue, ...plan }) => {
    const { stops, fares, settings } = bases.get(basisHash)!;
    const spread = floatsIn(variance);
    return {
      ...plan,
      revenue: revenue && normalMoney(revenue),
      settings,
      departure: {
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

export function summaryOf(plan: StoredPlan): PlanSummary {
  const {
    id,
    name,
    status,
    version,
    trainId,
    classId,
    trainName,
    className,
    date,
    rule,
    source,
    passengers,
    turnedAway,
    revenue,
    savedAt,
  } = plan;
  return {
    id,
    name,
    status,
    version,
    trainId,
    classId,
    trainName,
    className,
    date,
    rule,
    source,
    passengers,
    turnedAway,
    revenue,
    savedAt,
  };
}

/** A date's own published plan, or else the one for any day. */
export async function planInForce(
  store: Store,
  classId: number | null,
  date: string | null,
): Promise<number | null> {
  const [plan] = await select<{ id: number }>(
    store,
    `SELECT id FROM "Plan" WHERE status = 'published' AND "classId" = $1 AND (date = $2 OR date IS NULL) ORDER BY date LIMIT 1`,
    [classId, date],
  );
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
