// How a schedule's last run ended is kept on the schedule, since its next run may discard that one.

import type { PlanSummary } from "@/lib/schemas/results/plans";
import { counted } from "@/lib/text";
import { select, type Store } from "../db/database";
import { planLabel } from "../in-force/safety";
import { loadRun } from "./run-state";

interface Publishing {
  published: number;
  newer: number;
  waiting: number;
  unsafe: { plan: PlanSummary; fault: string }[];
  /** Of the drafts that waited for review. What was left out the first time still is. */
  isAgain: boolean;
}

/** A run that is published without the parts that failed, or without drafts that were not safe, is trouble too. */
export async function notePublished(
  store: Store,
  runId: number,
  { published, newer, waiting, unsafe, isAgain }: Publishing,
): Promise<void> {
  if (isAgain && published === 0) return;
  const [failed] = await select<{ failure: string | null }>(
    store,
    `SELECT failure FROM "Job" WHERE "runId" = $1 AND status <> 'done' ORDER BY id LIMIT 1`,
    [runId],
  );
  const outcome = [
    published > 0 ? `Published ${counted(published, "plan")}.` : "No plan needed to change.",
    newer > 0 && `${counted(newer, "departure")} kept a newer plan.`,
    waiting > 0 && `${counted(waiting, "plan waits", "plans wait")} for review.`,
  ];
  const trouble = [
    failed && `Some of its trains were left out. ${failed.failure ?? "Their part of the run was cancelled."}`,
    unsafe[0] &&
      `${counted(unsafe.length, "plan")} no longer fitted, such as that of ${planLabel(unsafe[0].plan)}: ${unsafe[0].fault}.`,
  ];
  await note(
    store,
    runId,
    outcome.filter(Boolean).join(" "),
    trouble.filter(Boolean).join(" ") || null,
    isAgain,
  );
}

export function noteRefused(store: Store, runId: number, refusal: string): Promise<void> {
  return note(store, runId, "Nothing was published.", refusal);
}

async function note(
  { sql }: Store,
  runId: number,
  outcome: string,
  trouble: string | null,
  keepsTrouble = false,
): Promise<void> {
  await sql.query(
    `UPDATE "Schedule" s SET (outcome, unpublished, "troubleSetAside") =
       ($2, coalesce($3, CASE WHEN $4 THEN unpublished END), CASE WHEN $3::text IS NOT NULL OR $4 THEN "troubleSetAside" END)
     WHERE id = (SELECT "scheduleId" FROM "Run" WHERE id = $1) AND NOT EXISTS (SELECT FROM "Run" WHERE "scheduleId" = s.id AND id > $1)`,
    [runId, outcome, trouble, keepsTrouble],
  );
}

/** Its latest run, in a sentence. */
export async function lastOutcome(
  store: Store,
  { id, lastAt, outcome }: { id: number; lastAt: Date | null; outcome: string | null },
): Promise<{ at: string; outcome: string; runId: number | null } | null> {
  const latest = await store.db.run.findFirst({ where: { scheduleId: id }, orderBy: { id: "desc" } });
  const at = lastAt ?? latest?.createdAt;
  if (!at) return null;
  const own = latest && latest.createdAt >= at ? latest : null;
  const status = own && (await loadRun(store, own.id)).status;
  const states = {
    running: "Still planning.",
    ready: own?.publishWhenDone ? "About to publish." : "Its drafts wait for review.",
    published: "Published.",
    "rolled-back": "Rolled back.",
  };
  const isSettled = status !== "running" && status !== "rolled-back";
  return {
    at: at.toISOString(),
    outcome: (isSettled && outcome) || (status ? states[status] : "Its run was discarded."),
    runId: own?.id ?? null,
  };
}
