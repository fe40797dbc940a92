import { entryOf } from "@/lib/collections";
import { ticketsIn } from "@/lib/rail/network/departure-inputs";
import { hasLimits } from "@/lib/rail/policy/date-limits";
import { policyName } from "@/lib/rail/policy/policy-name";
import { policyFrom, termsOf } from "@/lib/schemas/plan-settings";
import { binaryArray, insertRows, type SqlValue } from "../db/binary-rows";
import { select, type Transaction } from "../db/database";
import { hashOf } from "../db/hash";
import { currentActor } from "../operation/actor";
import { storeBases, type NewBasis } from "../stored-plans/bases";
import { chartInPlaceOf } from "../stored-plans/chart-plans";
import { controlColumns } from "../stored-plans/control-columns";
import { dateLimitSettings } from "../stored-plans/date-limits";
import { clearFaults } from "../departures/plan-faults";
import { seatChartColumn } from "../stored-plans/seat-charts";
import { besideForce, type Beside } from "./beside-force";
import type { NewPlan } from "./new-plan";

// Plans are written in SQL, since Prisma cuts a float to 16 digits, and a plan must keep its demand exactly.
async function rowsOf(
  tx: Transaction,
  plans: readonly NewPlan[],
  besides: readonly Beside[],
): Promise<Record<string, SqlValue>[]> {
  const bases = new Map<string, NewBasis>();
  const names = new Map<string, string>();
  let last: (NewBasis & { hash: string }) | undefined;
  const savedAt = tx.clock.now.toISOString();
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
          ...(inputs.tickets && { evensBuckets: true }),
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
        savedAt,
        inputsVersion: train.inputsVersion,
        comparedWithId: besides[index]!.inForce?.id ?? null,
        seatsMoved: besides[index]!.seatsMoved,
        comparedPassengers: besides[index]!.ifCut?.passengers ?? null,
        comparedRevenue: besides[index]!.ifCut?.revenue ?? null,
      };
    },
  );
  await storeBases(tx, bases);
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
  // A draft made by hand may be thrown away again, so it mends nothing until it is published.
  if (runId)
    await clearFaults(
      tx,
      plans.map(({ trainClass, provenance }) => ({ classId: trainClass.id, date: provenance.date })),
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
  await tx.sql.query(`UPDATE "Plan" SET ${columns.join(", ")}, version = version + 1 WHERE id = $1`, [
    id,
    ...Object.values(row!),
  ]);
}
