import type { Transaction } from "../db/database";
import type { StoredDeparture } from "../departures/load-departure";
import { keptByRun } from "../stored-plans/find-plans";
import { clearFaults } from "../departures/plan-faults";
import { inputsHash, type StoredPlan } from "../stored-plans/stored-plan";

/** A plan in force that still stands on a departure's inputs. */
export interface Confirmation {
  planId: number;
  classId: number;
  date: string | null;
  /** Null if they are the plan's own. */
  inputsHash: string | null;
  /** The last word of the bookings in them. */
  foundOn: string | null;
  /** Whether any of this is other than what is stored. */
  isNews: boolean;
}

export function confirmationOf(
  plan: StoredPlan,
  { inputs, provenance }: Pick<StoredDeparture, "inputs" | "provenance">,
): Confirmation {
  const [hash, foundOn] = [inputsHash(inputs), provenance.bookings?.heardOn ?? null];
  const checked = hash === inputsHash(plan.inputs) ? null : hash;
  return {
    planId: plan.id,
    classId: plan.classId!,
    date: plan.date,
    inputsHash: checked,
    foundOn,
    isNews: checked !== plan.checkedInputs || foundOn !== plan.heardOn,
  };
}

/** Notes that plans in force were found again, so that they do not count as stale. */
export async function confirmPlans(tx: Transaction, found: readonly Confirmation[]): Promise<void> {
  await tx.sql.query(
    `INSERT INTO "PlanCheck" ("planId", "inputsHash", "foundOn") SELECT given.* FROM json_to_recordset($1) given ("planId" int, "inputsHash" text, "foundOn" date)
     JOIN "Plan" p ON p.id = "planId" ORDER BY 1
     ON CONFLICT ("planId") DO UPDATE SET "inputsHash" = excluded."inputsHash", "foundOn" = excluded."foundOn"`,
    [JSON.stringify(found.filter(({ isNews }) => isNews))],
  );
  await clearFaults(tx, found);
}

/** As a run is published, the ceilings of the plans that it found again start their time afresh. */
export async function renewPlans({ sql, clock }: Transaction, runId: number): Promise<void> {
  await sql.query(
    `WITH renewed AS (
       UPDATE "PlanCheck" k SET "renewedOn" = "foundOn" FROM "Plan" p
       WHERE p.id = "planId" AND p.id IN (${keptByRun("$1")}) AND p.status = 'published' AND p.date >= $2 AND "foundOn" IS DISTINCT FROM "renewedOn"
       RETURNING p."classId", p.date)
     INSERT INTO "Touched" ("trainId", "classId", first, last)
     SELECT "trainId", c.id, min(date), max(date) FROM renewed JOIN "TrainClass" c ON c.id = "classId" GROUP BY c.id`,
    [runId, clock.today],
  );
}
