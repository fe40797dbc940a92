import { NotFoundError } from "@/lib/errors";
import type { RunState } from "@/lib/schemas/results/runs";
import { runSchema } from "@/lib/schemas/runs";
import { select, type Store } from "../db/database";
import { secondsLeft } from "../queue/job-operations";

export async function loadRuns(store: Store, ids: readonly number[]): Promise<RunState[]> {
  const rows = await select<
    Omit<RunState, "secondsLeft" | "request"> & { request: unknown; startedAt: Date | null }
  >(
    store,
    `SELECT r.id, name, request, r.actor ->> 'name' AS by, to_json(r."createdAt") AS "createdAt", note, "isPruned", min("startedAt") AS "startedAt",
       CASE WHEN "publishedAt" IS NULL OR "rolledBackAt" IS NOT NULL THEN 0 ELSE
         (SELECT count(*)::int FROM "Plan" p WHERE p."runId" = r.id AND p.status = 'draft' AND "seatsMoved" > (request ->> 'reviewAbove')::int) END AS waiting,
       CASE WHEN "rolledBackAt" IS NOT NULL THEN 'rolled-back' WHEN "publishedAt" IS NOT NULL THEN 'published' WHEN bool_or(status IN ('queued', 'running')) THEN 'running' ELSE 'ready' END AS status,
       sum(progress * (input ->> 'size')::int) / sum((input ->> 'size')::int) AS progress
     FROM "Run" r JOIN "Job" ON "runId" = r.id WHERE r.id = ANY($1) GROUP BY r.id ORDER BY array_position($1, r.id)`,
    [ids],
  );
  return rows.map(({ startedAt, ...run }) => ({
    ...run,
    request: runSchema.parse(run.request),
    secondsLeft: run.status === "running" ? secondsLeft(startedAt, run.progress) : null,
  }));
}

export async function loadRun(store: Store, id: number): Promise<RunState> {
  const [run] = await loadRuns(store, [id]);
  if (!run) throw new NotFoundError("run");
  return run;
}

/** The drafts of a run for which another plan has come into force since they were made. */
export async function overtakenDrafts(store: Store, runId: number): Promise<number[]> {
  const found = await select<{ id: number }>(
    store,
    `SELECT p.id FROM "Plan" p
     LEFT JOIN "Plan" dated ON dated.status = 'published' AND dated."classId" = p."classId" AND dated.date = p.date
     LEFT JOIN "Plan" usual ON usual.status = 'published' AND usual."classId" = p."classId" AND usual.date IS NULL
     WHERE p."runId" = $1 AND p.status = 'draft' AND p."classId" IS NOT NULL AND coalesce(dated.id, usual.id) IS DISTINCT FROM p."comparedWithId"`,
    [runId],
  );
  return found.map(({ id }) => id);
}
