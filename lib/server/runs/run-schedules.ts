import { z } from "zod";
import { InputError } from "@/lib/errors";
import { batchSchema, scheduleSchema } from "@/lib/schemas/runs";
import { addDays } from "@/lib/service-date";
import { select, store, transaction, type Transaction } from "../db/database";
import { actAs, actorSchema, requireRole } from "../operation/actor";
import { dateIn, nextTime } from "./due-times";
import { discardRun, discardWaiting, publishRun } from "./finish-run";
import { whyStopped } from "./schedule-standing";
import { beginRun } from "./start-run";

const dueSchema = z.object({
  id: z.int(),
  definition: scheduleSchema,
  actor: actorSchema,
  now: z.date(),
});
type DueSchedule = z.output<typeof dueSchema>;

/** Every worker calls this. A schedule that was missed while none ran starts once, late. */
export async function runSchedules(): Promise<void> {
  await transaction(async (tx) => {
    const due = await select(
      tx,
      `SELECT id, definition, actor, now() FROM "Schedule" WHERE "nextAt" <= now() FOR NO KEY UPDATE SKIP LOCKED`,
    );
    for (const schedule of z.array(dueSchema).parse(due)) {
      const { actor, definition } = schedule;
      const failure =
        (await whyStopped(tx, actor, definition.publish)) ??
        (await actAs({ ...actor, name: `Schedule ${definition.name}` }, () =>
          refusalOf(startDue(tx, schedule)),
        ));
      await tx.db.schedule.update({
        where: { id: schedule.id },
        data: { failure, nextAt: nextTime(definition, schedule.now) },
      });
    }
  });
  const finished = await store().db.run.findMany({
    where: { publishWhenDone: true, jobs: { none: { status: { in: ["queued", "running"] } } } },
    select: { id: true, actor: true },
  });
  for (const { id, actor: stored } of finished) {
    const actor = actorSchema.parse(stored);
    const note =
      (await whyStopped(store(), actor, true)) ??
      (await actAs(actor, () => refusalOf(publishRun({ id, unreviewed: true }))));
    if (note)
      await store().db.run.updateMany({
        where: { id, publishedAt: null },
        data: { publishWhenDone: false, note },
      });
  }
}

async function startDue(tx: Transaction, { id: scheduleId, definition, now }: DueSchedule): Promise<void> {
  requireRole("planner");
  const from = addDays(dateIn(definition.timeZone, now), definition.daysAhead);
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
  await beginRun(tx, request, { scheduleId, publishWhenDone: definition.publish });
  for (const run of unused) await discardRun(tx, run);
  for (const run of waiting) await discardWaiting(tx, run);
}

async function refusalOf(attempt: Promise<unknown>): Promise<string | null> {
  try {
    await attempt;
    return null;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
