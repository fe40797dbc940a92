import type { Plan } from "@/lib/rail/comparison";
import { policyName, type Policy } from "@/lib/rail/policy";
import { ticketsOf } from "@/lib/rail/tickets";
import type { LoadedDeparture } from "../compare/load-departure";
import { binaryArray, insertRows, type SqlValue } from "../binary-rows";
import { select, type Transaction } from "../database";
import { hashOf } from "../hash";
import { currentActor } from "../access/actor";
import { seatsMoved } from "./seats-moved";
import type { Basis } from "./stored-plan";

export interface NewPlan
  extends Omit<LoadedDeparture, "notes">, Policy, Pick<Plan["outcome"], "quotas" | "pool" | "scorecard"> {
  /** Blank for the policy's name. */
  name: string;
}

/** It keeps only what is stored, since a run holds many at once. */
export function newPlan(
  { train, trainClass, departure, source }: LoadedDeparture,
  { rule, settings }: Policy,
  { quotas, pool, scorecard }: Plan["outcome"],
  name = "",
): NewPlan {
  return { name, train, trainClass, departure, source, rule, settings, quotas, pool, scorecard };
}

// Plans are written in SQL, since Prisma cuts a float to 16 digits, and a plan must keep its demand exactly.
async function rowsOf(tx: Transaction, plans: readonly NewPlan[]): Promise<Record<string, SqlValue>[]> {
  const bases = new Map<string, Basis>();
  const moves = await seatsMoved(tx, plans);
  let last: (Basis & { hash: string }) | undefined;
  const rows = plans.map(
    ({ name, train, trainClass, departure, source, rule, settings, quotas, pool, scorecard }, index) => {
      // A class's dates come one after another, and share their stops, fares and settings.
      if (last?.fares !== departure.fares || last.stops !== departure.stops || last.settings !== settings) {
        const basis: Basis = {
          stops: departure.stops,
          tickets: ticketsOf(departure.stops),
          fares: departure.fares,
          settings,
        };
        last = { ...basis, hash: hashOf(basis) };
        bases.set(last.hash, basis);
      }
      const basisHash = last.hash;

      return {
        name: name || policyName({ rule, settings }),
        classId: trainClass.id,
        trainName: train.name,
        className: trainClass.name,
        date: source.date ?? null,
        rule,
        basisHash,
        source: JSON.stringify(source),
        seats: binaryArray("int4", departure.seats),
        demand: binaryArray("float8", departure.demand),
        variance: binaryArray("float8", departure.variance ?? []),
        quotas: binaryArray("int4", quotas),
        pool: binaryArray("int4", pool),
        passengers: scorecard.passengers,
        turnedAway: scorecard.turnedAway,
        revenue: scorecard.revenue,
        savedBy: currentActor().person,
        inputsVersion: train.inputsVersion,
        ...moves[index]!,
      };
    },
  );
  // In one order, so that two workers never wait for each other.
  for (const basis of [...bases].sort(([a], [b]) => (a < b ? -1 : 1)))
    await tx.sql.query(
      `INSERT INTO "PlanBasis" (hash, content) VALUES ($1, $2) ON CONFLICT DO NOTHING`,
      basis,
    );
  return rows;
}

export async function insertPlans(
  tx: Transaction,
  plans: readonly NewPlan[],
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
    (await rowsOf(tx, plans)).map((row, index) => ({ ...ids[index]!, runId, ...row })),
  );
  return ids.map(({ id }) => id);
}

export async function rewritePlan(tx: Transaction, id: number, plan: NewPlan): Promise<void> {
  const [row] = await rowsOf(tx, [plan]);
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
