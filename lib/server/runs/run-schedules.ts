import { z } from "zod";
import { refusalOf } from "@/lib/errors";
import { batchSchema, scheduleSchema } from "@/lib/schemas/runs";
import { addDays } from "@/lib/service-date";
import { select, store, transaction, type Transaction } from "../db/database";
import { actAs, actorSchema, requireRole } from "../operation/actor";
import { nextTime } from "./due-times";
import { discardRun, discardWaiting, publishRun } from "./finish-run";
import { noteOutcome } from "./schedule-outcome";
import { whyStopped } from "./schedule-standing";
import { beginRun } from "./start-run";

const dueSchema = z.object({
  id: z.int(),
  definition: scheduleSchema,
  actor: actorSchema,
});
type DueSchedule = z.output<typeof dueSchema>;

/** Every worker calls this. A schedule that was missed while none ran starts once, late. */
export async function runSchedules(): Promise<void> {
  await transaction(async (tx) => {
    const due = await select(
      tx,
      `SELECT id, definition, actor FROM "Schedule" WHERE "nextAt" <= $1 FOR NO KEY UPDATE SKIP LOCKED`,
      [tx.clock.now],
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
        data: { failure, nextAt: nextTime(definition, tx.clock.now) },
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
    if (!note) continue;
    const { count } = await store().db.run.updateMany({
      where: { id, publishedAt: null },
      data: { publishWhenDone: false, note },
    });
    if (count > 0) await noteOutcome(store(), id, note);
  }
}

async function startDue(tx: Transaction, { id: scheduleId, definition }: DueSchedule): Promise<void> {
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
  await beginRun(tx, request, { scheduleId, publishWhenDone: definition.publish });
  for (const run of unused) await discardRun(tx, run);
  for (const run of waiting) await discardWaiting(tx, run);
}
