import { z } from "zod";
import { groupBy } from "@/lib/collections";
import { MAX_EVENTS } from "@/lib/demand/history/events";
import { InputError, NotFoundError } from "@/lib/errors";
import { nameKey } from "@/lib/rail/network/name-key";
import { id, listing, pageOf, removal, sortedBy } from "@/lib/schemas/common";
import { eventSchema } from "@/lib/schemas/forecasts";
import { idResult, removalResult } from "@/lib/schemas/results/common";
import { eventsResult } from "@/lib/schemas/results/forecasts";
import { toUtcDate } from "@/lib/service-date";
import { counted } from "@/lib/text";
import { select, type Transaction } from "../db/database";
import { withServiceDates } from "../db/periods";
import { loadTrain } from "../network/trains";
import { audit } from "../operation/audit";
import { command, query } from "../operation/operation";

const SALES_DURING = `LATERAL (SELECT FROM "Demand" WHERE "classId" = c.id AND date BETWEEN e.first AND e.last LIMIT 1) sales`;

export const listEvents = query({
  summary: "List the holidays and events that forecasts allow for, the latest first",
  input: listing.extend(sortedBy("name", "first", "trainName", "percent")).extend({
    when: z
      .enum(["coming", "past"])
      .optional()
      .describe("Only those that have not ended, the next first, or only those that have"),
  }),
  result: eventsResult,
  async run(input, tx) {
    const rows = await tx.db.event.findMany({
      include: { train: { select: { name: true } } },
      where: input.when && { last: { [input.when === "coming" ? "gte" : "lt"]: toUtcDate(tx.clock.today) } },
      orderBy: [{ first: input.when === "coming" ? "asc" : "desc" }, { id: "desc" }],
    });
    const seen = await select<{ name: string; first: Date; trainId: number | null }>(
      tx,
      // An event of all trains would be looked for in every class, so those outside all history are ruled out first.
      `WITH history AS MATERIALIZED (
         SELECT min(own.first) AS first, max(own.last) AS last FROM "TrainClass" c,
           LATERAL (SELECT min(date) AS first, max(date) AS last FROM "Demand" WHERE "classId" = c.id) own)
       SELECT name, e.first::timestamp AT TIME ZONE 'UTC' AS first, "trainId" FROM "Event" e, history
       WHERE percent IS NULL AND CASE
         WHEN e.first > history.last OR e.last < history.first THEN false
         WHEN "trainId" IS NULL THEN EXISTS (SELECT FROM "TrainClass" c, ${SALES_DURING})
         ELSE EXISTS (SELECT FROM "TrainClass" c, ${SALES_DURING} WHERE c."trainId" = e."trainId") END`,
    );
    const seenByName = groupBy(seen, ({ name }) => nameKey(name));
    const isLearned = ({ name, first, trainId }: (typeof rows)[number]): boolean =>
      seenByName
        .get(nameKey(name))
        ?.some((past) => past.first <= first && (past.trainId ?? trainId) === (trainId ?? past.trainId)) ??
      false;
    const events = rows.map((row) => ({
      ...withServiceDates(row),
      isLearned: isLearned(row),
      trainName: row.train?.name ?? null,
    }));
    const key = nameKey(input.search);
    return pageOf(
      events.filter(({ name, trainName }) => nameKey(`${name} ${trainName ?? ""}`).includes(key)),
      input,
    );
  },
});

type EventInput = z.output<typeof eventSchema>;

const subjectOf = ({ name, first, last }: EventInput): string => `the event ${name}, ${first} to ${last}`;

async function rowOf(
  tx: Transaction,
  { name, first, last, percent, trainId }: EventInput,
): Promise<Omit<EventInput, "first" | "last"> & { first: Date; last: Date }> {
  if (trainId !== null) await loadTrain(tx, trainId);
  return { name, first: toUtcDate(first), last: toUtcDate(last), percent, trainId };
}

export const createEvent = command({
  summary: "Add a holiday or an event, past or coming",
  input: eventSchema,
  result: idResult,
  async run(input, tx) {
    if ((await tx.db.event.count()) >= MAX_EVENTS)
      throw new InputError(`The calendar holds at most ${counted(MAX_EVENTS, "event")}. Delete old ones.`);
    await audit(tx, "added", subjectOf(input));
    return { id: (await tx.db.event.create({ data: await rowOf(tx, input) })).id };
  },
});

export const updateEvent = command({
  summary: "Change a holiday or an event",
  input: eventSchema.safeExtend({ id }),
  result: idResult,
  async run(input, tx) {
    // It is the planner's own from now on, so undoing its import leaves it.
    const data = { ...(await rowOf(tx, input)), importId: null };
    const { count } = await tx.db.event.updateMany({ where: { id: input.id }, data });
    if (count === 0) throw new NotFoundError("event");
    await audit(tx, "changed", subjectOf(input));
    return { id: input.id };
  },
});

export const deleteEvent = command({
  summary: "Delete a holiday or an event",
  input: removal,
  result: removalResult,
  async run({ id, dryRun }, tx) {
    const event = await tx.db.event.findUnique({ where: { id } });
    if (!event) throw new NotFoundError("event");
    if (!dryRun) {
      await tx.db.event.deleteMany({ where: { id } });
      await audit(tx, "deleted", `the event ${event.name}`);
    }
    return { effects: ["Its days will count as ordinary days. Saved plans keep their figures."] };
  },
});
