import type { Plan } from "@/lib/rail/comparison";
import { policyName } from "@/lib/rail/policy";
import type { LoadedDeparture } from "../compare/load-departure";
import { copyRows, type CopyValue } from "../copy";
import { select, type Transaction } from "../database";
import { hashOf } from "../hash";
import type { Basis } from "./stored-plan";

export interface NewPlan extends Omit<LoadedDeparture, "notes"> {
  /** Blank for the rule's name. */
  name: string;
  plan: Plan;
}

// Plans are written in SQL, since Prisma cuts a float to 16 digits, and a plan must keep its demand exactly.
async function rowsOf({ sql }: Transaction, plans: readonly NewPlan[]): Promise<Record<string, CopyValue>[]> {
  const bases = new Map<string, Basis>();
  const rows = plans.map(
    ({ name, train, trainClass, departure, source, plan: { tickets, settings, outcome } }) => {
      const basis: Basis = { stops: departure.stops, tickets, fares: departure.fares, settings };
      const basisHash = hashOf(basis);
      bases.set(basisHash, basis);
      const { rule, quotas, pool, scorecard } = outcome;
      return {
        name: name || policyName({ rule, settings }),
        classId: trainClass.id,
        trainName: train.name,
        className: trainClass.name,
        date: source.date ?? null,
        rule,
        basisHash,
        source: JSON.stringify(source),
        seats: departure.seats,
        demand: departure.demand,
        variance: departure.variance ?? [],
        quotas,
        pool,
        passengers: scorecard.passengers,
        turnedAway: scorecard.turnedAway,
        revenue: scorecard.revenue,
      };
    },
  );
  for (const basis of bases)
    await sql.query(`INSERT INTO "PlanBasis" (hash, content) VALUES ($1, $2) ON CONFLICT DO NOTHING`, basis);
  return rows;
}

export async function insertPlans(tx: Transaction, plans: readonly NewPlan[]): Promise<number[]> {
  const ids = await select<{ id: number }>(
    tx,
    `SELECT nextval('"Plan_id_seq"')::int AS id FROM generate_series(1, $1)`,
    [plans.length],
  );
  await copyRows(
    tx,
    "Plan",
    (await rowsOf(tx, plans)).map((row, index) => ({ ...ids[index]!, ...row })),
  );
  return ids.map(({ id }) => id);
}

export async function rewritePlan(tx: Transaction, id: number, plan: NewPlan): Promise<void> {
  const [row] = await rowsOf(tx, [plan]);
  const columns = Object.keys(row!).map((column, index) => `"${column}" = $${index + 2}`);
  await tx.sql.query(
    `UPDATE "Plan" SET ${columns.join(", ")}, version = version + 1, "savedAt" = now() WHERE id = $1`,
    [id, ...Object.values(row!)],
  );
}
