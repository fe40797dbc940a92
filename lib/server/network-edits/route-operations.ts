import type { z } from "zod";
import { NotFoundError } from "@/lib/errors";
import { nameKey } from "@/lib/rail/network/name-key";
import { byId, id, listing, pageOf, sortedBy } from "@/lib/schemas/common";
import { version } from "@/lib/schemas/edits";
import { routeSchema } from "@/lib/schemas/network";
import { effectsResult, savedResult } from "@/lib/schemas/results/edits";
import { routeResult, routesResult } from "@/lib/schemas/results/network";
import { compareNames, counted } from "@/lib/text";
import { lockTrains, select, type Store } from "../db/database";
import { describeKeeping, keepForRestoring } from "../deleted/kept-rows";
import { edit, requireVersion } from "../effects/edit";
import { dropUnusedRevisions, ensureRevisions, loadRevisions } from "../network/revisions";
import { loadTrains } from "../network/trains";
import { audit } from "../operation/audit";
import { query } from "../operation/operation";
import { lockForEdit } from "./lock-for-edit";
import { setStops } from "./set-stops";
import { resolveTypedStops } from "./typed-stops";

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
    version: route.version,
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

export const createRoute = edit({
  summary: "Add a route",
  input: routeSchema,
  result: savedResult,
  async run({ name, stops: typed }, tx) {
    await lockForEdit(tx);
    const { stops, ...remarks } = await resolveTypedStops(tx, typed);
    const [revisionId] = await ensureRevisions(tx, [stops]);
    await audit(tx, "added", `route ${name}`);
    return { ...(await tx.db.route.create({ data: { name, revisionId: revisionId! } })), ...remarks };
  },
});

export const updateRoute = edit({
  summary: "Change a route. Its trains keep their seats and, by station pair, their history",
  input: routeSchema.extend({ id, version }),
  result: savedResult,
  async run({ id, version, name, stops: typed }, tx) {
    await lockForEdit(tx);
    const before = await loadRoute(tx, id);
    requireVersion(`Route ${before.name}`, before.version, version);
    const { stops, ...remarks } = await resolveTypedStops(tx, typed);
    await setStops(tx, id, stops);
    const saved = await tx.db.route.update({ where: { id }, data: { name, importId: null } });
    await audit(tx, "edited", `route ${name}`);
    await dropUnusedRevisions(tx);
    return { ...saved, ...remarks };
  },
});

export const deleteRoute = edit({
  summary: "Delete a route and its trains. Restoring one of those brings the route back",
  input: byId,
  result: effectsResult,
  async run({ id }, tx) {
    await lockForEdit(tx);
    const { name, trains } = await loadRoute(tx, id);
    const trainIds = trains.map((train) => train.id);
    await lockTrains(tx, trainIds);
    for (const train of await loadTrains(tx, trainIds)) await keepForRestoring(tx, train);
    await tx.db.route.delete({ where: { id } });
    await audit(tx, "deleted", `route ${name}, with ${counted(trains.length, "train")}`);
    await dropUnusedRevisions(tx);
    return {
      notes:
        trains.length > 0
          ? [`${counted(trains.length, "train")} on it will be deleted. ${describeKeeping("A train")}`]
          : [],
    };
  },
});
