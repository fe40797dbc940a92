import type { z } from "zod";
import { fieldError, InputError, NotFoundError } from "@/lib/errors";
import type { StationBook } from "@/lib/files/matching/station-book";
import { stationsOf, type Stop } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import { stopFaults } from "@/lib/rail/network/stop-faults";
import { carryClass, lostCoaches } from "@/lib/rail/network/train";
import { byId, id, listing, pageOf, removal, sortedBy } from "@/lib/schemas/common";
import { routeSchema } from "@/lib/schemas/network";
import { idResult, removalResult } from "@/lib/schemas/results/common";
import { routeResult, routesResult } from "@/lib/schemas/results/network";
import { capitalised, compareNames, counted } from "@/lib/text";
import { select, type Store, type Transaction } from "../db/database";
import { dropUnusedRevisions, ensureRevisions, loadRevisions } from "../network/revisions";
import { loadBook, storeAdditions } from "../network/stations";
import { loadTrains, seatColumns } from "../network/trains";
import { audit } from "../operation/audit";
import { command, query } from "../operation/operation";
import { effect } from "../operation/removal";
import { lockForEdit } from "./lock-for-edit";
import { effectsOfDeleting } from "./train-effects";

export const listRoutes = query({
  summary: "List routes",
  input: listing.extend(sortedBy("name", "stops", "km", "trains")),
  result: routesResult,
  async run(input, tx) {
    const routes = await select<{
      id: number;
      name: string;
      stops: number;
      km: number | null;
      trains: number;

      trainNames: string[];
    }>(
      tx,
      `SELECT r.id, r.name, count(*)::int AS stops, max(s.km) - min(s.km) AS km, (SELECT count(*)::int FROM "Train" t WHERE t."routeId" = r.id) AS trains,
         ARRAY(SELECT t.name FROM "Train" t WHERE t."routeId" = r.id ORDER BY 1 LIMIT 3) AS "trainNames"
       FROM "Route" r JOIN "RouteStop" s USING ("revisionId") GROUP BY r.id`,
    );
    return pageOf(
      routes
        .filter(({ name, trainNames }) =>
          [name, ...trainNames].some((text) => nameKey(text).includes(nameKey(input.search))),
        )
        .sort((a, b) => compareNames(a.name, b.name) || a.id - b.id),
      input,
    );
  },
});

export async function loadRoute(store: Store, id: number): Promise<z.output<typeof routeResult>> {
  const route = await store.db.route.findUnique({
    where: { id },
    include: { trains: { select: { id: true, name: true }, orderBy: { name: "asc" } } },
  });
  if (!route) throw new NotFoundError("route");
  return {
    id,
    name: route.name,
    trains: route.trains,
    stops: (await loadRevisions(store, [route.revisionId])).get(route.revisionId)!,
  };
}

export const getRoute = query({
  summary: "Get a route with its stops and trains",
  input: byId,
  result: routeResult,
  run: ({ id }, tx) => loadRoute(tx, id),
});

export const createRoute = command({
  summary: "Add a route",
  input: routeSchema,
  result: idResult,
  async run({ name, stops }, tx) {
    const { revisionId } = await storeStops(tx, stops);
    await audit(tx, "added", `route ${name}`);
    return tx.db.route.create({ data: { name, revisionId }, select: { id: true } });
  },
});

export const updateRoute = command({
  summary: "Change a route. Its trains keep their seats and, by station pair, their history",
  input: routeSchema.extend({ id }),
  result: idResult,
  async run({ id, name, stops }, tx) {
    const { revisionId, stations } = await storeStops(tx, stops);
    const route = await loadRoute(tx, id);
    const before = stationsOf(route.stops);
    const trains = await loadTrains(
      tx,
      route.trains.map((train) => train.id),
    );
    for (const train of trains)
      for (const old of train.classes.filter(({ seats }) => seats.length > 0)) {
        const carried = carryClass(before, old, stations);
        const [lost] = lostCoaches(old, carried);
        if (lost !== undefined)
          throw fieldError(
            "stops",
            `Coach ${lost} of train ${train.name} would run on none of these segments. Change or delete it first`,
          );
        await tx.db.trainClass.update({ where: { id: old.id }, data: seatColumns(carried) });
      }
    await tx.db.route.update({ where: { id }, data: { name, revisionId, importId: null } });

    await audit(tx, "edited", `route ${name}`);
    await dropUnusedRevisions(tx);
    return { id };
  },
});

type TypedStop = z.output<typeof routeSchema>["stops"][number];

async function storeStops(
  tx: Transaction,
  typed: TypedStop[],
): Promise<{ revisionId: number; stations: string[] }> {
  await lockForEdit(tx);
  const book = await loadBook(tx);
  const stops = typed.map((stop, position) => resolveStop(stop, position, book));
  const faults = stopFaults(stops).map(
    ({ position, field, cause }) =>
      [
        position === undefined ? "stops" : `stops.${position}.${field === "km" ? "km" : "name"}`,
        capitalised(cause),
      ] as const,
  );
  if (faults.length > 0) throw new InputError(faults[0]![1], { fields: Object.fromEntries(faults) });
  await storeAdditions(tx, book, null);
  const [revisionId] = await ensureRevisions(tx, [stops]);
  return { revisionId: revisionId!, stations: stops.map(({ station }) => station) };
}

function resolveStop(stop: TypedStop, position: number, book: StationBook): Stop {
  const code = stop.code || null;
  const station =
    book.find(stop.name).find((known) => known.id === stop.station && known.code === code) ??
    book.findOrAdd(stop.name, code);
  if (typeof station === "string") throw fieldError(`stops.${position}.name`, capitalised(station));
  return { ...stop, station: station.id, name: station.name, code: station.code };
}

export const deleteRoute = command({
  summary: "Delete a route and its trains",
  input: removal,
  result: removalResult,
  async run({ id, dryRun }, tx) {
    await lockForEdit(tx);
    const { name, trains } = await loadRoute(tx, id);
    const effects = [
      ...effect(trains.length, "train", "trains", "on it will be deleted."),
      ...(await effectsOfDeleting(
        tx,
        trains.map((train) => train.id),
      )),
    ];
    if (dryRun) return { effects };
    await tx.db.route.delete({ where: { id } });

    await audit(tx, "deleted", `route ${name}, with ${counted(trains.length, "train")}`);
    await dropUnusedRevisions(tx);
    return { effects };
  },
});
