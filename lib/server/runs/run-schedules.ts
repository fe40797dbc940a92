import { z } from "zod";
import { ConflictError, InputError, messageOf, NotFoundError, refusalOf } from "@/lib/errors";
import { byId } from "@/lib/schemas/common";
import { idResult } from "@/lib/schemas/results/common";
import { batchSchema, scheduleSchema } from "@/lib/schemas/runs";
import { addDays } from "@/lib/service-date";
import { isDatabaseAway, select, store, transaction, type Store, type Transaction } from "../db/database";
import { actAs, actorSchema, requireRole, type Actor } from "../operation/actor";
import { audit } from "../operation/audit";
import { command } from "../operation/operation";
import { UNFINISHED } from "../queue/queue";
import { attempt } from "../queue/repeat";
import { nextTime } from "./due-times";
import { discardRun, discardWaiting, publishRun } from "./finish-run";
import { noteRefused } from "./schedule-outcome";
import { whyStopped } from "./schedule-standing";
import { beginRun } from "./start-run";

const dueSchema = z.object({
  id: z.int(),
  definition: scheduleSchema,
  actor: actorSchema,
});
type DueSchedule = z.output<typeof dueSchema>;

/** After an error that is not the schedule's own, such as a time limit. */
const RETRY_MS = 60_000;

/** Every worker calls this. A schedule that was missed while none ran starts once, late. No schedule's fault holds up another. */
export async function runSchedules(): Promise<void> {
  const { db } = store();
  const finished = await db.run.findMany({
    where: { publishWhenDone: true, jobs: { none: UNFINISHED } },
    select: { id: true, actor: true },
    orderBy: { id: "asc" },
  });
  for (const { id, actor } of finished) await attempt(() => publishFinished(id, actorSchema.parse(actor)));
  const due = await db.schedule.findMany({
    where: { isPaused: false, nextAt: { lte: new Date() } },
    select: { id: true },
    orderBy: { id: "asc" },
  });
  for (const { id } of due) await attempt(() => startIfDue(id));
}

async function publishFinished(id: number, actor: Actor): Promise<void> {
  let refusal: string | null;
  try {
    refusal =
      (await whyStopped(store(), actor, true)) ??
      (await actAs(actor, () =>
        refusalOf(publishRun({ id, unreviewed: true, keepNewer: true, skipUnsafe: true })),
      ));
  } catch (error) {
    // It stays due to be published, and meanwhile its schedule is in trouble.
    if (!isDatabaseAway(error)) await noteRefused(store(), id, `It will be tried again. ${messageOf(error)}`);
    throw error;
  }
  if (!refusal) return;
  const { count } = await store().db.run.updateMany({
    where: { id, publishedAt: null },
    data: { publishWhenDone: false, note: refusal },
  });
  if (count > 0) await noteRefused(store(), id, refusal);
}

async function startIfDue(id: number): Promise<void> {
  const lock = async (tx: Transaction): Promise<object | undefined> =>
    (
      await select(
        tx,
        `SELECT id, definition, actor FROM "Schedule" WHERE id = $1 AND "nextAt" <= $2 AND NOT "isPaused" FOR NO KEY UPDATE SKIP LOCKED`,
        [id, tx.clock.now],
      )
    )[0];
  try {
    await transaction(async (tx) => {
      const row = await lock(tx);
      if (!row) return;
      const schedule = dueSchema.parse(row);
      // A run that outlasts the interval is left to finish, and this turn is skipped.
      if (!(await isBusy(tx, id))) await startSchedule(tx, schedule);
      await tx.db.schedule.update({
        where: { id },
        data: { nextAt: nextTime(schedule.definition, tx.clock.now) },
      });
    });
  } catch (error) {
    if (isDatabaseAway(error)) throw error;
    await transaction(async (tx) => {
      const row = await lock(tx);
      if (!row) return;
      const { now } = tx.clock;
      const nextAt =
        error instanceof InputError
          ? nextTime(dueSchema.parse(row).definition, now)
          : new Date(now.getTime() + RETRY_MS);
      await tx.db.schedule.update({
        where: { id },
        data: { failure: messageOf(error), nextAt, lastAt: now, outcome: "It did not start." },
      });
    });
    if (!(error instanceof InputError)) throw error;
  }
}

async function isBusy({ db }: Store, scheduleId: number): Promise<boolean> {
  const unfinished = [{ publishWhenDone: true }, { jobs: { some: UNFINISHED } }];
  return (await db.run.count({ where: { scheduleId, OR: unfinished } })) > 0;
}

export const runScheduleNow = command({
  summary:
    "Start a schedule's run now, as if it were due. Its next time stays. One that publishes needs an approver",
  heavy: "computation",
  input: byId,
  result: idResult,
  async run({ id }, tx) {
    const [row] = await select(
      tx,
      `SELECT id, definition, actor FROM "Schedule" WHERE id = $1 FOR NO KEY UPDATE`,
      [id],
    );
    if (!row) throw new NotFoundError("schedule");
    const schedule = dueSchema.parse(row);
    if (schedule.definition.publish) requireRole("approver");
    if (await isBusy(tx, id)) throw new ConflictError("Its last run has not finished.");
    await audit(tx, "ran", `the schedule ${schedule.definition.name}`);
    return startSchedule(tx, schedule);
  },
});

/** It acts for whoever saved the schedule. Throws an InputError if it cannot start. */
async function startSchedule(tx: Transaction, schedule: DueSchedule): Promise<{ id: number }> {
  const { id, actor, definition } = schedule;
  const stopped = await whyStopped(tx, actor, definition.publish);
  if (stopped) throw new InputError(stopped);
  const run = await actAs({ ...actor, name: `Schedule ${definition.name}` }, () => replaceRun(tx, schedule));
  await tx.db.schedule.update({
    where: { id },
    data: { failure: null, lastAt: tx.clock.now, outcome: null },
  });
  return run;
}

async function replaceRun(
  tx: Transaction,
  { id: scheduleId, definition }: DueSchedule,
): Promise<{ id: number }> {
  requireRole("planner");
  // The schedule's own zone says only when it is due. Which departures have left goes by the operator's.
  const from = addDays(tx.clock.today, definition.daysAhead);
  const request = {
    ...batchSchema.parse(definition),
    name: definition.name,
    from,
    to: addDays(from, definition.days - 1),
  };
  // Unreviewed drafts would pile up, so they go unless someone has edited one. So do the runs that changed nothing.
  const unedited = { scheduleId, plans: { none: { status: "draft", version: { gt: 1 } } } };
  const unused = await tx.db.run.findMany({
    where: {
      scheduleId,
      OR: [
        { publishedAt: null, plans: { none: { version: { gt: 1 } } } },
        { plans: { every: { status: "draft", version: 1 } } },
      ],
    },
  });
  const waiting = await tx.db.run.findMany({
    where: {
      AND: [unedited, { plans: { some: { status: "draft" } } }],
      id: { notIn: unused.map(({ id }) => id) },
    },
  });
  const started = await beginRun(tx, request, { scheduleId, publishWhenDone: definition.publish });
  for (const run of unused) await discardRun(tx, run);
  for (const run of waiting) await discardWaiting(tx, run);
  return started;
}
