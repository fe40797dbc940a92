import { isDeepStrictEqual } from "node:util";
import { fieldError } from "@/lib/errors";
import { stationsOf, type Stop } from "@/lib/rail/network/line";
import { withoutRepeatedCalls } from "@/lib/rail/network/repeated-calls";
import { carryClass, lostCoaches } from "@/lib/rail/network/train";
import { select, type Transaction } from "../db/database";
import { ensureRevisions, loadRevisions } from "../network/revisions";
import { loadTrains, seatColumns } from "../network/trains";

/** Gives a route other stops. Its trains keep their seats and coaches on the stretches that remain. */
export async function setStops(tx: Transaction, routeId: number, stops: readonly Stop[]): Promise<void> {
  const onRoute = await tx.db.train.findMany({ where: { routeId }, select: { id: true } });
  const stations = stationsOf(stops);
  for (const train of await loadTrains(
    tx,
    onRoute.map(({ id }) => id),
  )) {
    const before = stationsOf(train.stops);
    if (isDeepStrictEqual(before, stations)) continue;
    for (const old of train.classes) {
      const carried = carryClass(before, old, stations);
      const [lost] = lostCoaches(old, carried);
      if (lost !== undefined)
        throw fieldError(
          "stops",
          `Coach ${lost} of train ${train.name} would run on none of the segments. Change or delete it first`,
        );
      await tx.db.trainClass.update({ where: { id: old.id }, data: seatColumns(carried) });
    }
  }
  const [revisionId] = await ensureRevisions(tx, [stops]);
  await tx.db.route.update({ where: { id: routeId }, data: { revisionId } });
}

/** Makes one stop of neighbouring calls at one station, on the routes of these revisions and on any other that has such calls. */
export async function joinRepeatedCalls(tx: Transaction, revisionIds: readonly number[] = []): Promise<void> {
  const routes = await select<{ id: number; revisionId: number }>(
    tx,
    `SELECT id, "revisionId" FROM "Route" WHERE "revisionId" = ANY($1) OR "revisionId" IN (
       SELECT a."revisionId" FROM "RouteStop" a JOIN "RouteStop" b
       ON (b."revisionId", b.position, b."stationId") = (a."revisionId", a.position + 1, a."stationId"))`,
    [revisionIds],
  );
  const revisions = await loadRevisions(
    tx,
    routes.map(({ revisionId }) => revisionId),
  );
  for (const { id, revisionId } of routes)
    await setStops(tx, id, withoutRepeatedCalls(revisions.get(revisionId)!));
}
