import type { Transaction } from "../db/database";
import type { Departure } from "../departures/load-departure";
import { inputsHash, type StoredPlan } from "../stored-plans/stored-plan";

/** A plan in force that still stands on these inputs. */
export interface Confirmation {
  planId: number;
  inputsHash: string;
  inputsVersion: number;
}

export function confirmationOf(
  { id }: StoredPlan,
  { train, inputs }: Pick<Departure, "train" | "inputs">,
): Confirmation {
  return { planId: id, inputsHash: inputsHash(inputs), inputsVersion: train.inputsVersion };
}

/** Notes that plans in force were found again, so that they do not count as stale. */
export async function confirmPlans({ sql }: Transaction, found: readonly Confirmation[]): Promise<void> {
  await sql.query(
    `INSERT INTO "PlanCheck" SELECT given.* FROM unnest($1::int[], $2::text[], $3::int[]) given (id, hash, version)
     JOIN "Plan" p USING (id) LEFT JOIN "PlanCheck" known ON known."planId" = id
     WHERE given.version <> coalesce(known."inputsVersion", p."inputsVersion") OR known."inputsHash" <> hash ORDER BY id
     ON CONFLICT ("planId") DO UPDATE SET "inputsHash" = excluded."inputsHash", "inputsVersion" = excluded."inputsVersion"`,
    [
      found.map(({ planId }) => planId),
      found.map((plan) => plan.inputsHash),
      found.map(({ inputsVersion }) => inputsVersion),
    ],
  );
}
