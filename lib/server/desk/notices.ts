import { sum } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import type { TodayNotice } from "@/lib/schemas/results/desk";
import { scheduleSchema } from "@/lib/schemas/runs";
import { addDays } from "@/lib/service-date";
import { counted, trainAndClass, withoutFigures } from "@/lib/text";
import { select, type Snapshot, type Store } from "../db/database";
import { loadTrains } from "../network/trains";
import { actorSchema } from "../operation/actor";
import { UNFINISHED } from "../queue/queue";
import { whyStopped } from "../runs/schedule-standing";
import { KEPT_DAYS } from "../standings/refresh-standings";
import { PLANS } from "../stored-plans/stored-plan";

/** A worker looks for due schedules every few seconds, so one that is this late has none. */
const OVERDUE_MS = 15 * 60_000;
/** A schedule skips its turns while its run goes on, so one that hangs would stop it unseen. */
const LONG_RUN_HOURS = 3;
const MOST_DRAFTS = 5;

/** Schedules that have stopped, could not start or did not publish. */
export async function scheduleTroubles(store: Snapshot): Promise<(TodayNotice & { isSetAside: boolean })[]> {
  const troubles = [];
  const hung = await store.db.run.findMany({
    where: {
      schedule: { lastAt: { lt: new Date(store.clock.now.getTime() - LONG_RUN_HOURS * 3_600_000) } },
      jobs: { some: UNFINISHED },
    },
    select: { scheduleId: true },
  });
  for (const {
    id,
    name,
    actor,
    definition,
    failure,
    unpublished,
    nextAt,
    troubleSetAside,
  } of await store.db.schedule.findMany({ where: { isPaused: false }, orderBy: { id: "asc" } })) {
    const stopped = await whyStopped(
      store,
      actorSchema.parse(actor),
      scheduleSchema.parse(definition).publish,
    );
    const trouble =
      (stopped && `is not running. ${stopped}`) ??
      (store.clock.now.getTime() - nextAt.getTime() > OVERDUE_MS
        ? "is overdue. No worker seems to be running."
        : undefined) ??
      (hung.some(({ scheduleId }) => scheduleId === id)
        ? `has been planning for over ${LONG_RUN_HOURS} hours, and skips its turns until that run ends or is deleted.`
        : undefined) ??
      (failure && `could not start its last run. ${failure}`) ??
      (unpublished && `did not publish all of its last run. ${unpublished}`);
    if (!trouble) continue;
    const text = `The schedule ${name} ${trouble}`;
    troubles.push({
      kind: "schedule" as const,
      id,
      text,
      isSetAside: withoutFigures(text) === troubleSetAside,
    });
  }
  return troubles;
}

/** Bookings that were sent and could not be read, by their fault. Until they are, their seats may be sold again. */
export function rejectedFaults(store: Store): Promise<{ id: number; cause: string; count: number }[]> {
  return select(
    store,
    `SELECT min(id) AS id, cause, count(*)::int FROM "RejectedBooking" GROUP BY cause ORDER BY 1`,
  );
}

export function describeRejected({ count, cause }: { count: number; cause: string }): string {
  return `${counted(count, "row")} of bookings could not be read, and ${count === 1 ? "is" : "are"} not counted as sold: ${cause}.`;
}

export async function rejectedNotice(store: Store): Promise<TodayNotice[]> {
  const faults = await rejectedFaults(store);
  const [first] = faults;
  if (!first) return [];
  const cause =
    faults.length > 1 ? `${first.cause}, and ${counted(faults.length - 1, "other fault")}` : first.cause;
  return [
    {
      kind: "bookings",
      id: first.id,
      text: describeRejected({ count: sum(faults.map(({ count }) => count)), cause }),
    },
  ];
}

/** Trains whose standings could not be worked out, each with its error. */
export async function failedTrains(store: Snapshot, failures: Map<number, unknown>): Promise<TodayNotice[]> {
  const trains = failures.size > 0 ? await loadTrains(store, [...failures.keys()]) : [];
  return trains.map(({ id, name }) => {
    const error = failures.get(id);
    const reason = error instanceof InputError ? error.message : "The worker's log says why.";
    return { kind: "train", id, text: `The departures of ${name} could not be checked. ${reason}` };
  });
}

/** Drafts for any day, and runs whose drafts are all for dates beyond the standings. */
export async function draftsOnNoRow(store: Snapshot): Promise<TodayNotice[]> {
  const usual = await select<{ id: number; trainName: string; className: string }>(
    store,
    `SELECT DISTINCT ON (p."classId") p.id, t.name AS "trainName", c.name AS "className" FROM ${PLANS}
     WHERE p.status = 'draft' AND p.date IS NULL AND c.id IS NOT NULL AND NOT EXISTS (
       SELECT FROM "Plan" later WHERE later."classId" = c.id AND later.date IS NULL AND later.status <> 'draft' AND later.id > p.id)
     ORDER BY p."classId", p.id DESC LIMIT ${MOST_DRAFTS}`,
  );
  const runs = await select<{ id: number; name: string }>(
    store,
    `SELECT id, name FROM "Run" r WHERE request ->> 'to' >= $1 AND "rolledBackAt" IS NULL AND NOT "publishWhenDone"
       AND NOT EXISTS (SELECT FROM "Job" WHERE "runId" = r.id AND status IN ('queued', 'running'))
       AND (SELECT min(date) FROM "Plan" WHERE "runId" = r.id AND status = 'draft' AND date >= $2) >= $1::date
     ORDER BY id DESC LIMIT ${MOST_DRAFTS}`,
    [addDays(store.clock.today, KEPT_DAYS), store.clock.today],
  );
  return [
    ...runs.map(({ id, name }) => ({
      kind: "run" as const,
      id,
      text: `Run ${id}, ${name}, has drafts that wait to be published.`,
    })),
    ...usual.map(({ id, trainName, className }) => ({
      kind: "draft" as const,
      id,
      text: `Draft ${id}, for ${trainAndClass(trainName, className)} on any day, waits to be published.`,
    })),
  ];
}
