import { isDeepStrictEqual } from "node:util";
import { areSameNumbers, unique } from "@/lib/collections";
import { EVERY_DAY } from "@/lib/rail/network/calendar";
import { withCoaches } from "@/lib/rail/network/coaches";
import { describeFormerName, matchNames } from "@/lib/rail/network/former-names";
import { stationsOf } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import { carryClass, type TrainSpec } from "@/lib/rail/network/train";
import { counted, listedFew, quoted } from "@/lib/text";
import { keepClasses } from "../bookings/former-classes";
import { copyRows } from "../db/copy";
import { select, toJson, type Transaction } from "../db/database";
import { Prisma } from "../generated/client";
import { Change } from "../import-log/report";
import { ensureRevisions, stopsHash } from "../network/revisions";
import { loadTimetabledTrains, type TimetabledTrain } from "../network/timetables";
import type { TrainSource } from "../network/train-source";
import { seatColumns, type StoredClass } from "../network/trains";
import { coachNotes } from "./coach-notes";
import { LEAST_LIKENESS, likeness } from "./match-feed-trains";
import type { TrainShape } from "./train-shape";

const NAMES_SHOWN = 30;

export interface TrainToStore extends TrainSpec {
  /** The stored train that it is, which then takes its name. */
  id?: number;
  source?: TrainSource;
}

/** Adds or changes trains by id or else by name, and notes how each was, so that the import can be undone. */
export async function storeTrains(
  tx: Transaction,
  importId: number,
  specs: readonly TrainToStore[],
  notes?: Set<string>,
  /** For a file that can only be about trains that are known, so that a name in common is no accident. */
  { namesTrains = false } = {},
): Promise<Change> {
  const trains = await loadTimetabledTrains(tx);
  const named = matchNames(
    trains,
    specs.map(({ name }) => name),
  );
  const byId = new Map(trains.map((train) => [train.id, train]));
  const withData = await tx.db.trainClass.findMany({
    where: { OR: [{ demand: { some: {} } }, { datedSeats: { some: {} } }] },
    select: { id: true },
  });
  const inUse = new Set(withData.map(({ id }) => id));
  const change = new Change("trains");
  const unused = { forCoaches: new Set<string>(), forClasses: new Set<string>() };
  const same: TimetabledTrain[] = [];
  const added: TrainToStore[] = [];
  const changed: { before: TimetabledTrain; after: TimetabledTrain }[] = [];
  for (const [place, spec] of specs.entries()) {
    const before = spec.id === undefined ? trainNamed(spec, named[place], notes) : byId.get(spec.id);
    if (!before) added.push(spec);
    else {
      const after = overlay(before, spec, inUse, unused);
      if (
        runAlike(before, after) &&
        isDeepStrictEqual([before.name, before.times, before.source], [after.name, after.times, after.source])
      )
        same.push(before);
      else changed.push({ before, after });
    }
  }
  Object.assign(change, { added: added.length, changed: changed.length, same: same.length });
  // A feed's next version is meant to change its own trains.
  const replaced = changed.filter(
    ({ before, after }) =>
      !runAlike(before, after) &&
      !after.source?.isGone &&
      !(before.source && before.source !== after.source && before.source.feed === after.source?.feed),
  );
  if (replaced.length > 0 && !namesTrains)
    notes?.add(describeChanged(replaced.map(({ before }) => before.name)));

  for (const note of coachNotes(changed, unused.forCoaches)) notes?.add(note);
  if (unused.forClasses.size > 0)
    notes?.add(
      `The file names no class, so its seats were not used for ${listedFew([...unused.forClasses], NAMES_SHOWN, "other train")}, with several classes. Add a class column.`,
    );

  const ids = await addTrains(tx, importId, added);
  await rewriteTrains(
    tx,
    importId,
    changed.map(({ after }) => after),
  );
  const befores = new Map(changed.map(({ before }) => [before.id, JSON.stringify(before)]));
  const stored = await loadTimetabledTrains(tx, [...ids, ...befores.keys()]);
  // A train that stays the same is noted too, so that it outlasts the undoing of an earlier import.
  const noted = new Set(
    (await tx.db.trainChange.findMany({ where: { importId }, select: { trainId: true } })).map(
      ({ trainId }) => trainId,
    ),
  );
  const repeated = same.filter(({ id }) => !noted.has(id));
  for (const train of repeated) befores.set(train.id, JSON.stringify(train));
  await copyRows(
    tx,
    "TrainChange",
    [...stored, ...repeated].map((after) => ({
      importId,
      trainId: after.id,
      before: befores.get(after.id) ?? null,
      after: JSON.stringify(after),
    })),
  );
  return change;
}

/** Timetables give old numbers to new trains, so a former name finds a train only if the stops are much the same. */
function trainNamed(
  spec: TrainToStore,
  found: TimetabledTrain | undefined,
  notes?: Set<string>,
): TimetabledTrain | undefined {
  if (!found || nameKey(found.name) === nameKey(spec.name)) return found;
  // A feed has found its own trains already.
  if (spec.source || likeness(spec, found) < LEAST_LIKENESS) return undefined;
  notes?.add(describeFormerName("train", spec.name, found.name));
  return found;
}

function runAlike(a: TimetabledTrain, b: TimetabledTrain): boolean {
  return isDeepStrictEqual(
    [a.classes, a.calendar, stopsHash(a.stops)],
    [b.classes, b.calendar, stopsHash(b.stops)],
  );
}

function describeChanged(names: string[]): string {
  return `The file changes ${counted(names.length, "train")} of the same name: ${listedFew(names.map(quoted), NAMES_SHOWN)}. To keep another operator's trains apart, import them with a prefix (--prefix) instead.`;
}

/**
 * What a file leaves unsaid stays as it is: seats, coaches, distances, days, times, and any class that has data.
 * `unused` gets the train's name if its coaches hold against the file's seats, or if those fit no one of its classes.
 */
function overlay(
  before: TimetabledTrain,
  spec: TrainToStore,
  inUse: Set<number>,
  unused: Record<"forCoaches" | "forClasses", Set<string>>,
): TimetabledTrain {
  const [oldStations, stations] = [stationsOf(before.stops), stationsOf(spec.stops)];
  const keepsKm = isDeepStrictEqual(oldStations, stations) && spec.stops.every(({ km }) => km === null);
  const stops = keepsKm
    ? spec.stops.map((stop, position) => ({ ...stop, km: before.stops[position]!.km }))
    : spec.stops;
  const [first, second] = spec.classes;
  const isNameless = !second && first!.name === "";
  const meant =
    isNameless && before.classes.length === 1
      ? before.classes
      : matchNames(
          before.classes,
          spec.classes.map(({ name }) => name),
        );
  const isSilent = isNameless && (first!.seats.length === 0 || !meant[0]);
  if (isSilent && first!.seats.length > 0) unused.forClasses.add(before.name);
  const given = isSilent ? [] : spec.classes;
  const kept = before.classes.flatMap((old): StoredClass[] => {
    const match = given[meant.indexOf(old)];
    if (!match && !isSilent && old.name === "" && !inUse.has(old.id)) return [];
    const carried = carryClass(oldStations, old, stations);
    if (!match?.seats.length) return [carried];
    const fitted = withCoaches(
      { ...old, seats: match.seats },
      stops.length - 1,
      match.coaches ?? carried.coaches,
    );
    if (!areSameNumbers(fitted.seats, match.seats)) unused.forCoaches.add(before.name);
    return [fitted];
  });
  const fresh = given.filter((_, place) => !meant[place]).map((item) => ({ ...item, id: 0 }));
  return {
    ...before,
    name: spec.id === undefined ? before.name : spec.name,
    stops,
    classes: [...kept, ...fresh],
    calendar: spec.calendar ?? before.calendar,
    times: spec.times ?? before.times,
    source: spec.source ?? before.source,
  };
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

async function addTrains(
  tx: Transaction,
  importId: number,
  specs: readonly TrainToStore[],
): Promise<number[]> {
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
    specs.map(({ name, calendar, times, source }, index) => ({
      id: ids[index]!,
      name,
      nameKey: nameKey(name),
      routeId: routeIds[index]!,
      calendar: JSON.stringify(calendar ?? EVERY_DAY),
      times: times ? JSON.stringify(times) : null,
      feedEntry: source ? JSON.stringify(source) : null,
    })),
  );
  await copyRows(
    tx,
    "TrainClass",
    specs.flatMap(({ classes }, index) =>
      classes.map(({ name, seats, coaches }) => ({
        trainId: ids[index]!,
        name,
        seats,
        coaches: coaches ? JSON.stringify(coaches) : null,
      })),
    ),
  );
  return ids;
}

/** Gives stored trains these names, stops, days, times and classes. A class is known by its id; any other is new. */
export async function rewriteTrains(
  tx: Transaction,
  importId: number | null,
  trains: readonly TrainShape[],
): Promise<void> {
  const { db } = tx;
  const routeIds = await ensureRoutes(tx, importId, trains);
  for (const [index, { id: trainId, name, calendar, classes, times, source }] of trains.entries()) {
    await db.train.update({
      where: { id: trainId },
      data: {
        name,
        nameKey: nameKey(name),
        routeId: routeIds[index]!,
        calendar: toJson(calendar),
        times: times ? toJson(times) : Prisma.DbNull,
        feedEntry: source ? toJson(source) : Prisma.DbNull,
      },
    });
    const stored = await db.trainClass.findMany({ where: { trainId }, select: { id: true, name: true } });
    const keptIds = [];
    for (const { id, name, ...own } of classes) {
      const old = stored.find((known) => known.id === id) ?? stored.find((known) => known.name === name);
      const data = seatColumns(own);
      const kept = await (old
        ? db.trainClass.update({ where: { id: old.id }, data })
        : db.trainClass.create({ data: { trainId, name, ...data } }));
      keptIds.push(kept.id);
    }
    await keepClasses(tx, trainId, keptIds, stored);
  }
}
