import type { z } from "zod";
import { fieldError } from "@/lib/errors";
import { nameKey } from "@/lib/rail/network/name-key";
import type { ClassSeats } from "@/lib/rail/network/train";
import { byId, id, listing, pageOf, removal, sortedBy } from "@/lib/schemas/common";
import { trainSchema } from "@/lib/schemas/network";
import { idResult, removalResult } from "@/lib/schemas/results/common";
import { trainResult, trainsResult } from "@/lib/schemas/results/network";
import { compareNames } from "@/lib/text";
import { keepClasses } from "../bookings/former-classes";
import { toJson, type Transaction } from "../db/database";
import { findTrains } from "../network/find-trains";
import { historySpans } from "../network/history-spans";
import { dropUnusedRevisions } from "../network/revisions";
import { loadTrain, loadTrains, seatColumns, type StoredClass } from "../network/trains";
import { audit } from "../operation/audit";
import { command, query } from "../operation/operation";
import { fitClass } from "./fit-class";
import { lockForEdit } from "./lock-for-edit";
import { loadRoute } from "./route-operations";
import { effectsOfDeleting } from "./train-effects";

export const listTrains = query({
  summary: "List trains",
  input: listing.extend(sortedBy("name", "routeName")),
  result: trainsResult,
  async run(input, tx) {
    const page = pageOf(await findTrains(tx, input.search), input);
    const trains = await loadTrains(
      tx,
      page.items.map((item) => item.id),
    );
    const spans = await historySpans(
      tx,
      trains.flatMap(({ classes }) => classes.map((item) => item.id)),
    );
    const items = trains.map(({ id, name, routeId, routeName, stops, classes, calendar }) => ({
      id,
      name,
      routeId,
      routeName,
      stops: stops.length,
      operatingDays: calendar.operatingDays,
      classes: classes.map((item) => ({ ...item, history: spans.get(item.id)! })),
    }));
    return { ...page, items: items.sort((a, b) => compareNames(a.name, b.name)) };
  },
});

export const getTrain = query({
  summary: "Get a train with its stops, classes and calendar",
  input: byId,
  result: trainResult,
  async run({ id }, tx) {
    const train = await loadTrain(tx, id);
    const spans = await historySpans(
      tx,
      train.classes.map((item) => item.id),
    );
    return { ...train, classes: train.classes.map((item) => ({ ...item, history: spans.get(item.id)! })) };
  },
});

export const createTrain = command({
  summary: "Add a train",
  input: trainSchema.extend({
    copyFaresOf: id.optional().describe("A train whose own fares and buckets the new one gets too"),
  }),
  result: idResult,
  async run({ copyFaresOf, ...train }, tx) {
    const saved = await saveTrain(tx, train);
    await tx.sql.query(
      `INSERT INTO "Fare" ("importId", "trainId", "className", "originId", "destinationId", amount)
       SELECT "importId", $1, "className", "originId", "destinationId", amount FROM "Fare" WHERE "trainId" = $2 ORDER BY id`,
      [saved.id, copyFaresOf],
    );
    await tx.sql.query(
      `INSERT INTO "ClassBuckets" SELECT copy.id, "importId", sets FROM "ClassBuckets" JOIN "TrainClass" c ON c.id = "classId"
       JOIN "TrainClass" copy ON copy."trainId" = $1 AND copy.name = c.name WHERE c."trainId" = $2`,
      [saved.id, copyFaresOf],
    );
    return saved;
  },
});

export const updateTrain = command({
  summary:
    "Change a train. A class that is left out is deleted with its demand, and its tickets for coming departures keep their seats in the largest class",
  input: trainSchema.extend({ id }),
  result: idResult,
  run: (train, tx) => saveTrain(tx, train),
});

type TrainInput = z.output<typeof trainSchema> & { id?: number };

async function saveTrain(
  tx: Transaction,
  { id: knownId, name, routeId, calendar, classes }: TrainInput,
): Promise<{ id: number }> {
  const { db } = tx;
  await lockForEdit(tx);
  const before = knownId === undefined ? undefined : await loadTrain(tx, knownId);
  const { stops } = await loadRoute(tx, routeId);
  const namesake = await db.train.findUnique({ where: { nameKey: nameKey(name) } });
  if (namesake && namesake.id !== knownId)
    throw fieldError("name", `There is already a train ${namesake.name}`);
  const olds = matchClasses(before?.classes ?? [], classes);
  const fitted = classes.map((item, index) =>
    fitClass(item, `classes.${index}`, stops, olds[index] && { ...olds[index], stops: before!.stops }),
  );
  const data = { name, nameKey: nameKey(name), routeId, calendar: toJson(calendar) };
  const { id } =
    knownId === undefined
      ? await db.train.create({ data })
      : await db.train.update({ where: { id: knownId }, data });
  await saveClasses(tx, id, before?.classes ?? [], olds, fitted);

  await audit(tx, knownId === undefined ? "added" : "edited", `train ${name}`);
  return { id };
}

/** For each class, the stored one that it is: by its id, or else by its name. */
function matchClasses(before: StoredClass[], classes: TrainInput["classes"]): (StoredClass | undefined)[] {
  const unclaimed = new Set(before);
  const claim = (test: (old: StoredClass) => boolean): StoredClass | undefined =>
    [...unclaimed].find((old) => test(old) && unclaimed.delete(old));
  return classes
    .map((item) => claim((old) => old.id === item.id))
    .map((old, index) => old ?? claim(({ name }) => nameKey(name) === nameKey(classes[index]!.name)));
}

async function saveClasses(
  tx: Transaction,
  trainId: number,
  before: StoredClass[],
  olds: (StoredClass | undefined)[],
  classes: ClassSeats[],
): Promise<void> {
  const { db, sql } = tx;
  const unclaimed = before.filter((old) => !olds.includes(old));
  await db.fare.deleteMany({
    where: { trainId, className: { in: unclaimed.map((old) => old.name).filter(Boolean) } },
  });

  const renames = classes.flatMap(({ name }, index) => (olds[index]?.name ? [[olds[index].name, name]] : []));
  await sql.query(
    `UPDATE "Fare" SET "className" = $2::jsonb ->> "className" WHERE "trainId" = $1 AND $2::jsonb ? "className"`,
    [trainId, Object.fromEntries(renames)],
  );
  // Two classes may swap names, so all first take names that cannot clash.
  await sql.query(`UPDATE "TrainClass" SET name = chr(10) || id WHERE "trainId" = $1`, [trainId]);
  const keptIds = [];
  for (const [index, item] of classes.entries()) {
    const [old, data] = [olds[index], { name: item.name, ...seatColumns(item) }];
    const kept = await (old
      ? db.trainClass.update({ where: { id: old.id }, data })
      : db.trainClass.create({ data: { trainId, ...data } }));
    keptIds.push(kept.id);
  }
  await keepClasses(tx, trainId, keptIds, before);
}

export const deleteTrain = command({
  summary: "Delete a train with its demand and its own fares",
  input: removal,
  result: removalResult,
  async run({ id, dryRun }, tx) {
    await lockForEdit(tx);
    const { name } = await loadTrain(tx, id);
    const effects = await effectsOfDeleting(tx, [id]);
    if (dryRun) return { effects };
    await tx.db.train.delete({ where: { id } });

    await audit(tx, "deleted", `train ${name}`);
    await dropUnusedRevisions(tx);
    return { effects };
  },
});
