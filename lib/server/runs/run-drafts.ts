import { unique } from "@/lib/collections";
import { isCancelled } from "@/lib/rail/network/calendar";
import type { RunPublishing } from "@/lib/schemas/results/runs";
import { select, type Snapshot } from "../db/database";
import { loadTrains } from "../network/trains";
import { hasLeft, keptByRun } from "../stored-plans/find-plans";
import { PLAN_AGE } from "../stored-plans/stored-plan";

export interface RunDraft {
  id: number;
  /** Null if no plan was in force when it was made. */
  seatsMoved: number | null;
  isPast: boolean;
}

/** The drafts that publishing a run would put in force. It passes over classes that are gone, and dates that are cancelled or have left. */
export async function publishableDrafts(store: Snapshot, runId: number): Promise<RunDraft[]> {
  const { today } = store.clock;
  const drafts = await select<RunDraft & { trainId: number; date: string }>(
    store,
    `SELECT p.id, c."trainId", date::text, "seatsMoved", date < $2 AS "isPast" FROM "Plan" p JOIN "TrainClass" c ON c.id = "classId"
     WHERE "runId" = $1 AND status = 'draft' AND NOT ${hasLeft("$2")}`,
    [runId, today],
  );
  const trains = await loadTrains(store, unique(drafts.map(({ trainId }) => trainId)));
  const calendars = new Map(trains.map(({ id, calendar }) => [id, calendar]));
  return drafts.filter(({ trainId, date }) => !isCancelled(calendars.get(trainId)!, date, today));
}

/** What publishing them would do. */
export async function describePublishing(store: Snapshot, runId: number): Promise<RunPublishing> {
  const drafts = await publishableDrafts(store, runId);
  const count = (test: (draft: RunDraft) => boolean): number => drafts.filter(test).length;
  const renewed = await select(
    store,
    `SELECT FROM (SELECT p.id, "foundOn"::text, ${PLAN_AGE} FROM "Plan" p JOIN "PlanCheck" k ON k."planId" = p.id
       WHERE p.id IN (${keptByRun("$1")}) AND status = 'published' AND date >= $2) kept
     WHERE "foundOn" > "heardOn" AND EXISTS (SELECT FROM "Publication" WHERE "planId" = kept.id AND "isLatest" AND "lapsesOn" IS NOT NULL)`,
    [runId, store.clock.today],
  );
  return {
    plans: drafts.length,
    renewed: renewed.length,
    first: count(({ seatsMoved }) => seatsMoved === null),
    changed: count(({ seatsMoved }) => (seatsMoved ?? 0) > 0),
    past: count(({ isPast }) => isPast),
    passedOver: (await store.db.plan.count({ where: { runId, status: "draft" } })) - drafts.length,
  };
}
