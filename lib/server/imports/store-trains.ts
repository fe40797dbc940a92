import { isDeepStrictEqual } from "node:util";
import { unique } from "@/lib/collections";
import { EVERY_DAY } from "@/lib/rail/network/calendar";
import { carrySeats } from "@/lib/rail/network/carry-seats";
import { stationsOf } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import type { TrainSpec } from "@/lib/rail/network/train";
import { counted, listedFew, quoted } from "@/lib/text";
import { copyRows } from "../db/copy";
import { select, toJson, type Transaction } from "../db/database";
import { Change } from "../import-log/report";
import { ensureRevisions, stopsHash } from "../network/revisions";
import { loadTrains, type StoredClass, type StoredTrain } from "../network/trains";
import type { TrainShape } from "./train-shape";

const NAMES_SHOWN = 30;

/** Adds or changes trains by name, and notes how each was, so that the import can be undone. */
export async function storeTrains(
  tx: Transaction,
  importId: number,
  specs: readonly TrainSpec[],
  notes?: Set<string>,
): Promise<Change> {
  const known = new Map((await loadTrains(tx)).map((train) => [nameKey(train.name), train]));
  const withData = await tx.db.trainClass.findMany({
    where: { OR: [{ demand: { some: {} } }, { datedSeats: { some: {} } }] },
    select: { id: true },
  });
  const inUse = new Set(withData.map(({ id }) => id));
  const change = new Change("trains");
  const added: TrainSpec[] = [];
  const changed: { before: StoredTrain; after: StoredTrain }[] = [];
  for (const spec of specs) {
    const before = known.get(nameKey(spec.name));
    if (!before) added.push(spec);
    else {
      const after = overlay(before, spec, inUse);
      if (
        isDeepStrictEqual(
          [before.classes, before.calendar, stopsHash(before.stops)],
          [after.classes, after.calendar, stopsHash(after.stops)],
        )
      )
        change.same += 1;
      else changed.push({ before, after });
    }
  }
  Object.assign(change, { added: added.length, changed: changed.length });
  if (changed.length > 0) notes?.add(describeChanged(changed.map(({ before }) => before.name)));

  const ids = await addTrains(tx, importId, added);
  await rewriteTrains(
    tx,
    importId,
    changed.map(({ after }) => after),
  );
  const befores = new Map(changed.map(({ before }) => [before.id, JSON.stringify(before)]));
  const stored = await loadTrains(tx, [...ids, ...befores.keys()]);
  await copyRows(
    tx,
    "TrainChange",
    stored.map((after) => ({
      importId,
      trainId: after.id,
      before: befores.get(after.id) ?? null,
      after: JSON.stringify(after),
    })),
  );
  return change;
}

function describeChanged(names: string[]): string {
  return `The file changes ${counted(names.length, "train")} of the same name: ${listedFew(names.map(quoted), NAMES_SHOWN)}. To keep another operator's trains apart, import them with a prefix (--prefix) instead.`;
}

/** What a file leaves unsaid stays as it is: seats, distances, days, and any class that has data. */
function overlay(before: StoredTrain, spec: TrainSpec, inUse: Set<number>): StoredTrain {
  const [oldStations, stations] = [stationsOf(before.stops), stationsOf(spec.stops)];
  const keepsKm = isDeepStrictEqual(oldStations, stations) && spec.stops.every(({ km }) => km === null);
  const stops = keepsKm
    ? spec.stops.map((stop, position) => ({ ...stop, km: before.stops[position]!.km }))
    : spec.stops;
  const [first, second] = spec.classes;
  const isSilent = !second && first!.name === "" && first!.seats.length === 0;
  const given = isSilent ? [] : spec.classes;
  const kept = before.classes.flatMap((old): StoredClass[] => {
    const match = given.find(({ name }) => nameKey(name) === nameKey(old.name));
    if (!match && !isSilent && old.name === "" && !inUse.has(old.id)) return [];
    return [
      {
        ...old,
        seats: match?.seats.length
          ? match.seats
          : old.seats.length > 0
            ? carrySeats(oldStations, old.seats, stations)
            : [],
      },
    ];
  });
  const fresh = given
    .filter(({ name }) => !kept.some((old) => nameKey(old.name) === nameKey(name)))
    .map((item) => ({ ...item, id: 0 }));
  return { ...before, stops, classes: [...kept, ...fresh], calendar: spec.calendar ?? before.calendar };
}

/** A route for each train's stops: its own if that still fits, else any that does, else a new one. */
async function ensureRoutes(
  tx: Transaction,
  importId: number | null,
  trains: readonly (TrainSpec & { routeId?: number })[],
): Promise<number[]> {
  const revisionIds = await ensureRevisions(
    tx,
    trains.map(({ stops }) => stops),
  );
  const routes = await tx.db.route.findMany({
    where: { revisionId: { in: unique(revisionIds) } },
    orderBy: { id: "desc" },
  });
  const revisionOfRoute = new Map(routes.map(({ id, revisionId }) => [id, revisionId]));
  const names = new Map(
    trains.map(({ stops }, index) => [revisionIds[index]!, `${stops[0]!.name} – ${stops.at(-1)!.name}`]),
  );
  for (const { revisionId } of routes) names.delete(revisionId);
  const added = await tx.db.route.createManyAndReturn({
    data: [...names].map(([revisionId, name]) => ({ revisionId, name, importId })),
  });
  const routeOfRevision = new Map([...routes, ...added].map(({ id, revisionId }) => [revisionId, id]));
  return trains.map(({ routeId = 0 }, index) =>
    revisionOfRoute.get(routeId) === revisionIds[index] ? routeId : routeOfRevision.get(revisionIds[index]!)!,
  );
}

async function addTrains(tx: Transaction, importId: number, specs: readonly TrainSpec[]): Promise<number[]> {
  const routeIds = await ensureRoutes(tx, importId, specs);
  const ids = (
    await select<{ id: number }>(
      tx,
      `SELECT nextval('"Train_id_seq"')::int AS id FROM generate_series(1, $1)`,
      [specs.length],
    )
  ).map(({ id }) => id);
  await copyRows(
    tx,
    "Train",
    specs.map(({ name, calendar }, index) => ({
      id: ids[index]!,
      name,
      nameKey: nameKey(name),
      routeId: routeIds[index]!,
      calendar: JSON.stringify(calendar ?? EVERY_DAY),
    })),
  );
  await copyRows(
    tx,
    "TrainClass",
    specs.flatMap(({ classes }, index) =>
      classes.map(({ name, seats }) => ({ trainId: ids[index]!, name, seats })),
    ),
  );
  return ids;
}

/** Gives stored trains these stops, days and classes. A class is known by its id; any other is new. */
export async function rewriteTrains(
  tx: Transaction,
  importId: number | null,
  trains: readonly TrainShape[],
): Promise<void> {
  const { db } = tx;
  const routeIds = await ensureRoutes(tx, importId, trains);
  for (const [index, { id: trainId, calendar, classes }] of trains.entries()) {
    await db.train.update({
      where: { id: trainId },
      data: { routeId: routeIds[index]!, calendar: toJson(calendar) },
    });
    await db.trainClass.deleteMany({ where: { trainId, id: { notIn: classes.map(({ id }) => id) } } });
    for (const { id, name, seats } of classes) {
      const { count } = await db.trainClass.updateMany({ where: { id, trainId }, data: { seats } });
      if (count === 0)
        await db.trainClass.upsert({
          where: { trainId_name: { trainId, name } },
          create: { trainId, name, seats },
          update: { seats },
        });
    }
  }
}
