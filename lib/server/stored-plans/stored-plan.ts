import { createHash } from "node:crypto";
import { NotFoundError } from "@/lib/errors";
import type { Controls } from "@/lib/rail/controls/controls";
import type { Coach } from "@/lib/rail/network/coaches";
import type { DepartureInputs } from "@/lib/rail/network/departure-inputs";
import { normalMoney } from "@/lib/rail/network/money";
import type { DateLimits } from "@/lib/rail/policy/date-limits";
import type { Terms } from "@/lib/rail/policy/policy";
import type { PlanSettings } from "@/lib/schemas/plan-settings";
import { provenanceResult } from "@/lib/schemas/results/compare";
import type { PlanSummary } from "@/lib/schemas/results/plans";
import { copyFloats } from "@/lib/typed-arrays";
import type { Store } from "../db/database";
import { fields, floats, integers, selectArrays } from "../db/select-arrays";
import { loadBases } from "./bases";
import { CONTROL_COLUMNS, controlsIn } from "./control-columns";
import { dateLimitsIn } from "./date-limits";

/** What decides whether the controls that a plan worked out still hold. */
export interface PlanAge {
  /** The last word of the bookings that it rests on, or that a published run last found it to fit. Null without bookings. */
  heardOn: string | null;
  /** It came back into force after the sale had moved on, so only its limits hold. */
  isOutrun: boolean;
}

/** The columns of `PlanAge`, for a plan `p` and its check `k`. */
export const PLAN_AGE = `greatest(k."renewedOn"::text, p.source #>> '{bookings,heardOn}') AS "heardOn", k."isOutrun" IS TRUE AS "isOutrun"`;

export interface StoredPlan extends PlanSummary, PlanAge {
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

export function inputsHash({ seats, demand, variance, sold, strays }: DepartureInputs): string {
  const hash = createHash("sha256");
  for (const values of [seats, demand, variance, sold, strays]) if (values) hash.update(copyFloats(values));
  return hash.digest("base64url");
}

export const PLANS = `"Plan" p LEFT JOIN "TrainClass" c ON c.id = p."classId" LEFT JOIN "Train" t ON t.id = c."trainId"`;

/** A plan goes by today's names, and by those that it was made under once its train is deleted. */
export const TRAIN_NAME = `coalesce(t.name, p."trainName")`;
export const CLASS_NAME = `coalesce(c.name, p."className")`;

interface PlanFields extends Omit<PlanSummary, "source">, Pick<StoredPlan, "checkedInputs">, PlanAge {
  source: unknown;
  dateLimits: unknown;
  caps: unknown;
  basisHash: string;
}

const PLAN_FIELDS = fields<PlanFields>(
  `p.id, p.name, status, p.version, c."trainId", "classId", ${TRAIN_NAME} AS "trainName", ${CLASS_NAME} AS "className",
   date, rule, source, passengers, "turnedAway", revenue::text, "savedAt", "basisHash", caps, "dateLimits",
   k."inputsHash" AS "checkedInputs", ${PLAN_AGE}`,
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
    `FROM ${PLANS} JOIN unnest($1::int[]) WITH ORDINALITY wanted (id, place) ON wanted.id = p.id
     LEFT JOIN "PlanCheck" k ON k."planId" = p.id ORDER BY place`,
    [ids],
  );
  const bases = await loadBases(
    store,
    rows.map(({ own }) => own.basisHash),
  );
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
      const { stops, tickets, fares, settings, terms, coaches, evensBuckets } = bases.get(basisHash)!;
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
          ...(tickets && { tickets, ...(!evensBuckets && { roundsPairsAlone: true }) }),
          seats,
          demand,
          fares,
          ...(spread.length > 0 && { variance: spread }),
          ...(source.bookings && { sold: controls.sold, daysBefore: source.bookings.daysBefore }),
          ...(source.bookings?.strays && { strays: source.bookings.strays }),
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
