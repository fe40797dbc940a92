import type { Store } from "../db/database";

/**
 * Tells a run's schedule, if it has one, how its publishing ended: with the reason that it was refused, or null. A run that is
 * published without the parts that failed is trouble too. This outlasts the run, which the schedule's next one may discard.
 */
export async function noteOutcome({ sql }: Store, runId: number, refusal: string | null): Promise<void> {
  await sql.query(
    `UPDATE "Schedule" s SET (unpublished, "troubleSetAside") = (
       SELECT trouble, CASE WHEN trouble IS NOT NULL THEN s."troubleSetAside" END FROM coalesce($2::text, (
         SELECT 'Some of its trains were left out. ' || coalesce(failure, 'Their part of the run was cancelled.')
         FROM "Job" WHERE "runId" = $1 AND status <> 'done' ORDER BY id LIMIT 1)) trouble)
     WHERE id = (SELECT "scheduleId" FROM "Run" WHERE id = $1)`,
    [runId, refusal],
  );
}
