import { z } from "zod";
import { InputError, NotFoundError } from "@/lib/errors";
import { id, removal } from "@/lib/schemas/common";
import { idResult, removalResult } from "@/lib/schemas/results/common";
import { schedulesResult } from "@/lib/schemas/results/runs";
import { scheduleSchema, type ScheduleDefinition } from "@/lib/schemas/runs";
import { needsSecondPerson } from "../access/second-person";
import { select, toJson, type Store, type Transaction } from "../db/database";
import { actorSchema, currentActor, requireRole } from "../operation/actor";
import { audit } from "../operation/audit";
import { command, query } from "../operation/operation";
import { whyStopped } from "./schedule-standing";

/** The first time after another at which a schedule is due. Postgres knows each zone's changes of clock. */
export async function nextTime(
  store: Store,
  { weekdays, time, timeZone, hourly }: Pick<ScheduleDefinition, "weekdays" | "time" | "timeZone" | "hourly">,
  after = new Date(),
): Promise<Date> {
  const [next] = await select<{ at: Date }>(
    store,
    `SELECT min(at) AS at FROM generate_series(0, 7) ahead, generate_series(0, $5::int) hour, LATERAL (SELECT ($4::timestamptz AT TIME ZONE $3)::date + ahead AS day) d,
       LATERAL (SELECT (day + $2::time + make_interval(hours => hour)) AT TIME ZONE $3 AS at) a WHERE at > $4 AND extract(isodow FROM day) = ANY($1)`,
    [weekdays, time, timeZone, after, hourly ? 23 - Number(time.slice(0, 2)) : 0],
  );
  return next!.at;
}

async function saveSchedule(
  tx: Transaction,
  definition: ScheduleDefinition,
  knownId?: number,
): Promise<{ id: number }> {
  if (definition.publish) requireRole("approver");
  if (definition.publish && (await needsSecondPerson(tx)))
    throw new InputError("Publishing needs a second person, so a schedule cannot publish by itself.");
  const data = {
    name: definition.name,
    definition: toJson(definition),
    actor: toJson(currentActor()),
    nextAt: await nextTime(tx, definition),
    failure: null,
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
    for (const row of await tx.db.schedule.findMany({ orderBy: { id: "asc" } })) {
      const definition = scheduleSchema.parse(row.definition);
      const stopped = await whyStopped(tx, actorSchema.parse(row.actor), definition.publish);
      items.push({
        id: row.id,
        definition,
        nextAt: row.nextAt.toISOString(),
        failure: stopped ?? row.failure,
        stopped,
      });
    }
    return { items };
  },
});

export const createSchedule = command({
  summary: "Make a run repeat",
  input: scheduleSchema,
  result: idResult,
  run: (definition, tx) => saveSchedule(tx, definition),
});

export const updateSchedule = command({
  summary: "Change a schedule",
  input: scheduleSchema.safeExtend({ id }),
  result: idResult,
  run: ({ id: knownId, ...definition }, tx) => saveSchedule(tx, definition, knownId),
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
