import { InputError, NotFoundError } from "@/lib/errors";
import type { Calendar } from "@/lib/rail/network/calendar";
import { findNamed } from "@/lib/rail/network/former-names";
import { classLabel, type ClassSeats, type TrainSpec } from "@/lib/rail/network/train";
import { calendarResult } from "@/lib/schemas/results/network";
import { listed, quoted } from "@/lib/text";
import { select, toJson, type Store } from "../db/database";
import { Prisma } from "../generated/client";
import { loadRevisions } from "./revisions";

export interface StoredClass extends ClassSeats {
  id: number;
}

export interface StoredTrain extends TrainSpec {
  id: number;
  routeId: number;
  routeName: string;
  revisionId: number;
  formerNames: string[];
  /** Rises with each change to it or to its classes. */
  version: number;
  /** Rises whenever anything that its plans rest on may have changed. */
  inputsVersion: number;
  /** Changes whenever anything that its forecasts rest on may have. */
  forecastStamp: string;
  classes: StoredClass[];
  calendar: Calendar;
}

/** These trains, or all. Those on one revision share one array of stops. */
export async function loadTrains(store: Store, ids?: readonly number[]): Promise<StoredTrain[]> {
  const rows = await select<Omit<StoredTrain, "stops" | "calendar"> & { calendar: unknown }>(
    store,
    `SELECT t.id, t.name, t.version, t.calendar, t."inputsVersion", t."forecastStamp", t."routeId", r.name AS "routeName", r."revisionId",
       ARRAY(SELECT name FROM "FormerTrainName" WHERE "trainId" = t.id ORDER BY 1) AS "formerNames",
       (SELECT json_agg(json_strip_nulls(json_build_object('id', c.id, 'name', c.name, 'seats', c.seats, 'coaches', c.coaches,
         'formerNames', nullif(c."formerNames", '{}')))
         ORDER BY c.id) FROM "TrainClass" c WHERE c."trainId" = t.id) AS classes
     FROM "Train" t JOIN "Route" r ON r.id = t."routeId" WHERE $1::int[] IS NULL OR t.id = ANY($1) ORDER BY t.id`,
    [ids],
  );
  const revisions = await loadRevisions(
    store,
    rows.map(({ revisionId }) => revisionId),
  );
  return rows.map((row) => ({
    ...row,
    calendar: calendarResult.parse(row.calendar),
    stops: revisions.get(row.revisionId)!,
  }));
}

export async function loadTrain(store: Store, id: number): Promise<StoredTrain> {
  const [train] = await loadTrains(store, [id]);
  if (!train) throw new NotFoundError("train");
  return train;
}

/** A class's seats and coaches, as they are written. */
export function seatColumns({ seats, coaches }: Omit<ClassSeats, "name">): {
  seats: number[];
  coaches: Prisma.InputJsonValue | typeof Prisma.DbNull;
} {
  return { seats, coaches: coaches ? toJson(coaches) : Prisma.DbNull };
}

/** With no name, the train's first class. */
export function classNamed({ name: train, classes }: StoredTrain, name: string | undefined): StoredClass {
  const found = name === undefined ? classes[0] : findNamed(classes, name);
  if (!found)
    throw new InputError(
      `Train ${train} has no class ${quoted(name!)}, only ${listed(classes.map((known) => quoted(classLabel(known.name))))}.`,
    );
  return found;
}
