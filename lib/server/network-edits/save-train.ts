import type { z } from "zod";
import { fieldError } from "@/lib/errors";
import { findNamed } from "@/lib/rail/network/former-names";
import { nameKey } from "@/lib/rail/network/name-key";
import { classLabel, type ClassSeats } from "@/lib/rail/network/train";
import type { trainSchema } from "@/lib/schemas/network";
import { listed } from "@/lib/text";
import { keepClasses } from "../bookings/former-classes";
import { lockTrains, select, toJson, type Transaction } from "../db/database";
import { describeKeeping, keepForRestoring } from "../deleted/kept-rows";
import { requireVersion } from "../effects/edit";
import type { Remarks } from "../effects/measure-effects";
import { Prisma } from "../generated/client";
import { loadTimetabledTrain } from "../network/timetables";
import { loadTrain, seatColumns, type StoredClass } from "../network/trains";
import { audit } from "../operation/audit";
import { fitClass } from "./fit-class";
import { lockForEdit } from "./lock-for-edit";
import { loadRoute } from "./route-operations";
import { timesFromTyped } from "./typed-times";

type TrainInput = z.output<typeof trainSchema> & { id?: number; version?: number };

export async function saveTrain(
  tx: Transaction,
  { id: knownId, version, name, routeId, calendar, times: typed, classes }: TrainInput,
): Promise<{ id: number; version: number } & Remarks> {
  const { db } = tx;
  await lockForEdit(tx);
  if (knownId !== undefined) await lockTrains(tx, [knownId]);
  const before = knownId === undefined ? undefined : await loadTimetabledTrain(tx, knownId);
  if (before) requireVersion(`Train ${before.name}`, before.version, version);
  const { stops } = await loadRoute(tx, routeId);
  const namesake = await db.train.findUnique({ where: { nameKey: nameKey(name) } });
  if (namesake && namesake.id !== knownId)
    throw fieldError("name", `There is already a train ${namesake.name}`);
  const olds = matchClasses(before?.classes ?? [], classes);
  const fitted = classes.map((item, index) =>
    fitClass(item, `classes.${index}`, stops, olds[index] && { ...olds[index], stops: before!.stops }),
  );
  const lostEdits = await takenOverTickets(
    tx,
    knownId,
    classes.filter((_, index) => olds[index]),
  );
  const dropped = before?.classes.filter((old) => !olds.includes(old)) ?? [];
  for (const old of dropped) await keepForRestoring(tx, before!, old);
  const times = timesFromTyped(stops, typed, before);
  const data = {
    name,
    nameKey: nameKey(name),
    routeId,
    calendar: toJson(calendar),
    times: times ? toJson(times) : Prisma.DbNull,
  };
  const { id } =
    knownId === undefined
      ? await db.train.create({ data })
      : await db.train.update({ where: { id: knownId }, data });
  await saveClasses(tx, id, before?.classes ?? [], olds, fitted);

  await audit(tx, knownId === undefined ? "added" : "edited", `train ${name}`);
  const names = listed(dropped.map((old) => classLabel(old.name)));
  return {
    id,
    version: (await loadTrain(tx, id)).version,
    lostEdits,
    notes: dropped.length > 0 ? [`${names} will be deleted. ${describeKeeping("A class")}`] : [],
  };
}

/** A reservation system knows a class by its name, so one that is given a deleted class's name gets that one's tickets. */
async function takenOverTickets(
  tx: Transaction,
  trainId: number | undefined,
  keptClasses: readonly { name: string }[],
): Promise<string[]> {
  const taken = await select<{ name: string }>(
    tx,
    `SELECT DISTINCT "formerClass" AS name FROM "BookingAccount" JOIN "TrainClass" c ON c.id = "classId"
     WHERE "trainId" = $1 AND date >= $2 AND lower("formerClass") IN (SELECT lower(unnest($3::text[])))`,
    [trainId, tx.clock.today, keptClasses.map(({ name }) => name)],
  );
  return taken.map(
    ({ name }) =>
      `The tickets of the deleted class ${classLabel(name)} will belong to the class that takes its name, and stay there if it is restored.`,
  );
}

/** For each class, the stored one that it is: by its id, or else by its name, or by a former one. */
function matchClasses(before: StoredClass[], classes: TrainInput["classes"]): (StoredClass | undefined)[] {
  const unclaimed = new Set(before);
  const claim = (test: (old: StoredClass) => boolean): StoredClass | undefined =>
    [...unclaimed].find((old) => test(old) && unclaimed.delete(old));
  return classes
    .map((item) => claim((old) => old.id === item.id))
    .map((old, index) => old ?? claim(({ name }) => nameKey(name) === nameKey(classes[index]!.name)))
    .map((old, index) => old ?? claim((own) => findNamed([own], classes[index]!.name) !== undefined));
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
      ? db.trainClass.update({
          where: { id: old.id },
          data: { ...data, formerNames: [old.name, ...(old.formerNames ?? [])] },
        })
      : db.trainClass.create({ data: { trainId, ...data } }));
    keptIds.push(kept.id);
  }
  // This also takes the names that classes have now out of their former names.
  await keepClasses(tx, trainId, keptIds, before);
}
