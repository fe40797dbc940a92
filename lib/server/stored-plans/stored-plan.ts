import { createHash } from "node:crypto";
import { z } from "zod";
import { unique } from "@/lib/collections";
import { NotFoundError } from "@/lib/errors";
import type { Controls } from "@/lib/rail/controls/controls";
import type { Coach } from "@/lib/rail/network/coaches";
import type { DepartureInputs } from "@/lib/rail/network/departure-inputs";
import { normalMoney } from "@/lib/rail/network/money";
import type { DateLimits } from "@/lib/rail/policy/date-limits";
import type { Terms } from "@/lib/rail/policy/policy";
import { termsOf, type PlanSettings } from "@/lib/schemas/plan-settings";
import { provenanceResult } from "@/lib/schemas/results/compare";
import { coachesResult, stopsResult, ticketResult } from "@/lib/schemas/results/network";
import type { PlanSummary } from "@/lib/schemas/results/plans";
import { settingsSchema } from "@/lib/schemas/settings";
import { copyFloats } from "@/lib/typed-arrays";
import { select, type Store } from "../db/database";
import { remembered } from "../db/remember";
import { fields, floats, integers, selectArrays } from "../db/select-arrays";
import { CONTROL_COLUMNS, controlsIn } from "./control-columns";
import { dateLimitsIn } from "./date-limits";

/** What many plans share. Its stored form always lists the tickets, for the SQL views. */
const basisSchema = z.object({
  stops: stopsResult,
  fares: z.array(z.string().nullable()),
  settings: settingsSchema,
  coaches: coachesResult.optional(),
});
type Basis = z.output<typeof basisSchema> & Pick<DepartureInputs, "tickets"> & { terms: Terms };
const ticketsSchema = z.object({ tickets: z.array(ticketResult) });

async function loadBases(store: Store, hashes: readonly string[]): Promise<Map<string, Basis>> {
  const rows = await select<{ hash: string; content: unknown; hasBuckets: boolean }>(
    store,
    `SELECT hash, "hasBuckets", CASE WHEN "hasBuckets" THEN content ELSE content - 'tickets' END AS content
     FROM "PlanBasis" WHERE hash = ANY($1)`,
    [hashes],
  );
  return new Map(
    rows.map(({ hash, content, hasBuckets }) => {
      const basis = basisSchema.parse(content);
      return [
        hash,
        { ...basis, ...(hasBuckets && ticketsSchema.parse(content)), terms: termsOf(basis.settings) },
      ];
    }),
  );
}

export interface StoredPlan extends PlanSummary {
  inputs: DepartureInputs;
  /** As they were given. */
  settings: PlanSettings;
  terms: Terms;
  controls: Controls;
  pool: number[];
  /** Those that its class listed. With them, it has a seat chart. */
  coaches: Coach[] | undefined;
  /** The limits that were given for its date. */
  dateLimits: DateLimits;
  /** Of the latest inputs from which a run got these controls again, if they were other than its own. */
  checkedInputs: string | null;
}

export function inputsHash({ seats, demand, variance, sold }: DepartureInputs): string {
  const hash = createHash("sha256");
  for (const values of [seats, demand, variance, sold]) if (values) hash.update(copyFloats(values));
  return hash.digest("base64url");
}

export const PLANS = `"Plan" p LEFT JOIN "TrainClass" c ON c.id = p."classId" LEFT JOIN "Train" t ON t.id = c."trainId"`;

/** A plan goes by today's names, and by those that it was made under once its train is deleted. */
export const TRAIN_NAME = `coalesce(t.name, p."trainName")`;
export const CLASS_NAME = `coalesce(c.name, p."className")`;

interface PlanFields extends Omit<PlanSummary, "source">, Pick<StoredPlan, "checkedInputs"> {
  source: unknown;
  dateLimits: unknown;
  caps: unknown;
  basisHash: string;
}

const PLAN_FIELDS = fields<PlanFields>(
  `p.id, p.name, status, version, c."trainId", "classId", ${TRAIN_NAME} AS "trainName", ${CLASS_NAME} AS "className",
   date, rule, source, passengers, "turnedAway", revenue::text, "savedAt", "basisHash", caps, "dateLimits",
   (SELECT "inputsHash" FROM "PlanCheck" WHERE "planId" = p.id) AS "checkedInputs"`,
);

/** In the order asked for. Demand and variance are most of a plan, so a caller that has no use for them can leave them out. */
export async function loadPlans(
  store: Store,
  ids: readonly number[],
  { withDemand = true, withVariance = withDemand }: { withDemand?: boolean; withVariance?: boolean } = {},
): Promise<StoredPlan[]> {
  if (ids.length === 0) return [];
  const rows = await selectArrays(
    store,
    {
      own: PLAN_FIELDS,
      seats: integers("p.seats"),
      demand: floats(withDemand ? "demand" : "NULL"),
      spread: floats(withVariance ? "variance" : "NULL"),
      pool: integers("pool"),
      ...CONTROL_COLUMNS,
    },
    `FROM ${PLANS} JOIN unnest($1::int[]) WITH ORDINALITY wanted (id, place) ON wanted.id = p.id ORDER BY place`,
    [ids],
  );
  const hashes = unique(rows.map(({ own }) => own.basisHash));
  const bases = await remembered(store, "bases", hashes.join(), () => loadBases(store, hashes));
  return rows.map(
    ({
      own: { basisHash, caps, ...plan },
      seats,
      demand,
      spread,
      pool,
      quotas,
      ceilings,
      planned,
      sold,
      seatsOnSale,
    }) => {
      const { stops, tickets, fares, settings, terms, coaches } = bases.get(basisHash)!;
      const source = provenanceResult.parse(plan.source);
      const controls = controlsIn(
        { quotas, ceilings, planned, sold, seatsOnSale, caps },
        seats,
        terms.selling,
      );
      return {
        ...plan,
        revenue: plan.revenue && normalMoney(plan.revenue),
        source,
        settings,
        terms,
        inputs: {
          stops,
          ...(tickets && { tickets }),
          seats,
          demand,
          fares,
          ...(spread.length > 0 && { variance: spread }),
          ...(source.bookings && { sold: controls.sold, daysBefore: source.bookings.daysBefore }),
        },
        controls,
        pool,
        coaches,
        dateLimits: dateLimitsIn(plan.dateLimits),
      };
    },
  );
}

/** Keeps memory small while many plans are gone through. */
const PLANS_AT_ONCE = 200;

export async function* eachPlan(store: Store, ids: readonly number[]): AsyncGenerator<StoredPlan> {
  for (let start = 0; start < ids.length; start += PLANS_AT_ONCE)
    yield* await loadPlans(store, ids.slice(start, start + PLANS_AT_ONCE));
}

export async function loadPlan(store: Store, id: number): Promise<StoredPlan> {
  const [plan] = await loadPlans(store, [id]);
  if (!plan) throw new NotFoundError("plan");
  return plan;
}
