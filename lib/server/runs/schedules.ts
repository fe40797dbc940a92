import { z } from "zod";
import { InputError, NotFoundError } from "@/lib/errors";
import { id, removal } from "@/lib/schemas/common";
import { idResult, removalResult } from "@/lib/schemas/results/common";
import { schedulesResult } from "@/lib/schemas/results/runs";
import { givenScheduleSchema, scheduleSchema } from "@/lib/schemas/runs";
import { needsSecondPerson } from "../access/second-person";
import { toJson, type Transaction } from "../db/database";
import { actorSchema, currentActor, requireRole } from "../operation/actor";
import { audit } from "../operation/audit";
import { command, query } from "../operation/operation";
import { nextTime } from "./due-times";
import { lastOutcome } from "./schedule-outcome";
import { whyStopped } from "./schedule-standing";
import { requireSureZone } from "./time-zone";

async function saveSchedule(
  tx: Transaction,
  given: z.output<typeof givenScheduleSchema>,
  knownId?: number,
): Promise<{ id: number }> {
  const definition = { ...given, timeZone: given.timeZone ?? tx.clock.timeZone };
  if (given.timeZone) requireSureZone(given.timeZone);
  if (definition.publish) requireRole("approver");
  if (definition.publish && (await needsSecondPerson(tx)))
    throw new InputError("Publishing needs a second person, so a schedule cannot publish by itself.");
  const data = {
    name: definition.name,
    definition: toJson(definition),
    actor: toJson(currentActor()),
    nextAt: nextTime(definition),
    failure: null,
    unpublished: null,
    troubleSetAside: null,
  };
  await audit(tx, knownId ? "edited" : "added", `the schedule ${definition.name}`);
  if (!knownId) return tx.db.schedule.create({ data, select: { id: true } });
  if ((await tx.db.schedule.updateMany({ where: { id: knownId }, data })).count === 0)
    throw new NotFoundError("schedule");
  return { id: knownId };
}

export const listSchedules = query({
  summary: "List the runs that repeat",
  input: z.object({}),
  result: schedulesResult,
  async run(_, tx) {
    const items = [];
    const isReviewed = await needsSecondPerson(tx);
    for (const row of await tx.db.schedule.findMany({ orderBy: { id: "asc" } })) {
      const definition = scheduleSchema.parse(row.definition);
      const stopped = await whyStopped(tx, actorSchema.parse(row.actor), definition.publish);
      items.push({
        id: row.id,
        definition,
        nextAt: row.nextAt.toISOString(),
        failure: stopped ?? row.failure,
        unpublished: row.unpublished,
        stopped,
        isPaused: row.isPaused,
        publishes: definition.publish && !isReviewed,
        last: await lastOutcome(tx, row),
      });
    }
    return { items };
  },
});

export const createSchedule = command({
  summary: "Make a run repeat",
  input: givenScheduleSchema,
  result: idResult,
  run: (definition, tx) => saveSchedule(tx, definition),
});

export const updateSchedule = command({
  summary: "Change a schedule",
  input: givenScheduleSchema.safeExtend({ id }),
  result: idResult,
  run: ({ id: knownId, ...definition }, tx) => saveSchedule(tx, definition, knownId),
});

export const pauseSchedule = command({
  summary:
    "Pause a schedule, or let it go on from its next time. A run that has started finishes. Resuming one that publishes needs an approver",
  input: z.object({ id, isPaused: z.boolean() }),
  result: idResult,
  async run({ isPaused, ...where }, tx) {
    const schedule = await tx.db.schedule.findUnique({ where });
    if (!schedule) throw new NotFoundError("schedule");
    const definition = scheduleSchema.parse(schedule.definition);
    if (definition.publish && !isPaused) requireRole("approver");
    await tx.db.schedule.update({
      where,
      data: { isPaused, ...(schedule.isPaused && { nextAt: nextTime(definition) }) },
    });
    await audit(tx, isPaused ? "paused" : "resumed", `the schedule ${schedule.name}`);
    return where;
  },
});

export const deleteSchedule = command({
  summary: "Stop a run from repeating",
  input: removal,
  result: removalResult,
  async run(input, tx) {
    const schedule = await tx.db.schedule.findUnique({ where: { id: input.id } });
    if (!schedule) throw new NotFoundError("schedule");
    if (!input.dryRun)
      await tx.db.schedule
        .delete({ where: { id: input.id } })
        .then(() => audit(tx, "deleted", `the schedule ${schedule.name}`));
    return { effects: ["Its earlier runs and their plans stay."] };
  },
});
