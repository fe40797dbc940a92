import { entryOf } from "@/lib/collections";
import { hasBuckets } from "@/lib/rail/network/buckets";
import type { Coach } from "@/lib/rail/network/coaches";
import { ticketsIn, type DepartureInputs } from "@/lib/rail/network/departure-inputs";
import type { Ticket } from "@/lib/rail/network/line";
import { hasLimits } from "@/lib/rail/policy/date-limits";
import { policyName } from "@/lib/rail/policy/policy-name";
import { policyFrom, termsOf, type PlanSettings } from "@/lib/schemas/plan-settings";
import { binaryArray, insertRows, type SqlValue } from "../db/binary-rows";
import { select, type Transaction } from "../db/database";
import { hashOf } from "../db/hash";
import { currentActor } from "../operation/actor";
import { chartInPlaceOf } from "../stored-plans/chart-plans";
import { controlColumns } from "../stored-plans/control-columns";
import { dateLimitSettings } from "../stored-plans/date-limits";
import { seatChartColumn } from "../stored-plans/seat-charts";
import { besideForce, type Beside } from "./beside-force";
import type { NewPlan } from "./new-plan";

type Basis = Pick<DepartureInputs, "stops" | "fares"> & {
  tickets: Ticket[];
  settings: PlanSettings;
  coaches?: Coach[];
};

// Plans are written in SQL, since Prisma cuts a float to 16 digits, and a plan must keep its demand exactly.
async function rowsOf(
  tx: Transaction,
  plans: readonly NewPlan[],
  besides: readonly Beside[],
): Promise<Record<string, SqlValue>[]> {
  const bases = new Map<string, Basis>();
  const names = new Map<string, string>();
  let last: (Basis & { hash: string }) | undefined;
  const charts = await seatChartsOf(tx, plans, besides);
  const rows = plans.map(
    (
      { name, train, trainClass, inputs, provenance, rule, settings, controls, pool, scorecard, dateLimits },
      index,
    ) => {
      // A class's dates come one after another, and share their stops, fares and settings.
      if (
        last?.fares !== inputs.fares ||
        last.stops !== inputs.stops ||
        last.settings !== settings ||
        last.coaches !== trainClass.coaches
      ) {
        const basis = {
          stops: inputs.stops,
          tickets: ticketsIn(inputs),
          fares: inputs.fares,
          settings,
          coaches: trainClass.coaches,
        };
        last = { ...basis, hash: hashOf(basis) };
        bases.set(last.hash, basis);
      }
      const basisHash = last.hash;

      return {
        name:
          name || entryOf(names, `${rule} ${basisHash}`, () => policyName(policyFrom({ rule, settings }))),
        classId: trainClass.id,
        trainName: train.name,
        className: trainClass.name,
        date: provenance.date ?? null,
        rule,
        basisHash,
        source: JSON.stringify(provenance),
        seats: binaryArray("int4", inputs.seats),
        demand: binaryArray("float8", inputs.demand),
        variance: binaryArray("float8", inputs.variance ?? []),
        ...controlColumns(controls, inputs.seats),
        dateLimits: hasLimits(dateLimits) ? JSON.stringify(dateLimitSettings(dateLimits)) : null,
        seatChart: charts[index]!,
        pool: binaryArray("int4", pool),
        passengers: scorecard.passengers,
        turnedAway: scorecard.turnedAway,
        revenue: scorecard.revenue,
        savedBy: currentActor().person,
        inputsVersion: train.inputsVersion,
        comparedWithId: besides[index]!.inForce?.id ?? null,
        seatsMoved: besides[index]!.seatsMoved,
      };
    },
  );
  // In one order, so that two workers never wait for each other.
  for (const [hash, basis] of [...bases].sort(([a], [b]) => (a < b ? -1 : 1)))
    await tx.sql.query(
      `INSERT INTO "PlanBasis" (hash, content, "hasBuckets") VALUES ($1, $2, $3) ON CONFLICT DO NOTHING`,
      [hash, basis, hasBuckets(basis.tickets)],
    );
  return rows;
}

/** Null for a plan whose class lists no coaches. */
async function seatChartsOf(
  tx: Transaction,
  plans: readonly NewPlan[],
  besides: readonly Beside[],
): Promise<(string | null)[]> {
  const columns = [];
  for (const [
    index,
    {
      trainClass: { coaches },
      inputs,
      controls,
      settings,
    },
  ] of plans.entries()) {
    const plan = coaches && { coaches, inputs, controls, terms: termsOf(settings) };
    columns.push(plan ? seatChartColumn(await chartInPlaceOf(tx, plan, besides[index]!.inForce)) : null);
  }
  return columns;
}

export async function insertPlans(
  tx: Transaction,
  plans: readonly NewPlan[],
  besides: readonly Beside[],
  runId: number | null = null,
): Promise<number[]> {
  const ids = await select<{ id: number }>(
    tx,
    `SELECT nextval('"Plan_id_seq"')::int AS id FROM generate_series(1, $1)`,
    [plans.length],
  );
  await insertRows(
    tx,
    "Plan",
    (await rowsOf(tx, plans, besides)).map((row, index) => Object.assign(row, ids[index], { runId })),
  );
  return ids.map(({ id }) => id);
}

export async function rewritePlan(tx: Transaction, id: number, plan: NewPlan): Promise<void> {
  const [row] = await rowsOf(tx, [plan], await besideForce(tx, [plan]));
  const columns = Object.keys(row!).map((column, index) => `"${column}" = $${index + 2}`);
  // A draft that is moved to another class or date leaves its run.
  await tx.sql.query(
    `UPDATE "Plan" SET "runId" = NULL WHERE id = $1 AND ("classId", date) IS DISTINCT FROM ($2::int, $3::date)`,
    [id, row!.classId, row!.date],
  );
  await tx.sql.query(
    `UPDATE "Plan" SET ${columns.join(", ")}, version = version + 1, "savedAt" = now() WHERE id = $1`,
    [id, ...Object.values(row!)],
  );
}
