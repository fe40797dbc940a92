import { z } from "zod";
import { ConflictError, InputError } from "@/lib/errors";
import { LOCKS } from "@/lib/runtime/locks";
import { id } from "@/lib/schemas/common";
import { version } from "@/lib/schemas/plans";
import { idResult } from "@/lib/schemas/results/common";
import { requireSecondPerson } from "../access/second-person";
import type { Transaction } from "../db/database";
import { command } from "../operation/operation";
import { loadPlan, planInForce } from "../stored-plans/stored-plan";
import { auditPlan, lockPlan } from "./edit-plan";

export async function lockPublishing({ sql }: Transaction): Promise<void> {
  await sql.query("SELECT pg_advisory_xact_lock($1)", [LOCKS.publishing]);
}

/** Puts plans in force, each in place of the one for its class and date. The caller holds `lockPublishing`. */
export async function putInForce(tx: Transaction, ids: readonly number[]): Promise<void> {
  const { sql } = tx;
  await requireSecondPerson(tx, ids);
  await sql.query(
    `WITH logged AS (
       INSERT INTO "Publication" ("planId", "replacedId", at)
       SELECT p.id, (SELECT id FROM "Plan" old WHERE status = 'published' AND old."classId" = p."classId" AND old.date = p.date
                     UNION ALL
                     SELECT id FROM "Plan" old WHERE status = 'published' AND old."classId" = p."classId" AND old.date IS NULL AND p.date IS NULL),
         statement_timestamp()
       FROM "Plan" p WHERE p.id = ANY($1) ORDER BY p.id RETURNING "replacedId")
     UPDATE "Plan" SET status = 'superseded' WHERE id IN (SELECT "replacedId" FROM logged)`,
    [ids],
  );
  await sql.query(`UPDATE "Plan" SET status = 'published' WHERE id = ANY($1)`, [ids]);
}

export const publishPlan = command({
  summary: "Put a plan in force. Publishing a superseded plan rolls back to it",
  role: "approver",
  input: z.object({
    id,
    version,
    inForce: id
      .nullable()
      .describe(
        "The plan in force as last read. If another has been published since, the request is refused",
      ),
  }),
  result: idResult,
  async run(input, tx) {
    await lockPublishing(tx);
    if ((await lockPlan(tx, input.id, input.version)) === "published")
      throw new ConflictError("This plan is already in force.");
    const { classId, date } = await loadPlan(tx, input.id);
    if (classId === null) throw new InputError("This plan's train or class has been deleted.");
    if ((await planInForce(tx, classId, date)) !== input.inForce)
      throw new ConflictError(
        "Another plan has been published since you looked. Review the difference again.",
      );
    await putInForce(tx, [input.id]);
    await auditPlan(tx, "published", input.id);
    return { id: input.id };
  },
});
