import { z } from "zod";
import { InputError, NotFoundError } from "@/lib/errors";
import { withoutMergedIds } from "@/lib/rail/network/former-names";
import { listing, pageOf, sortedBy } from "@/lib/schemas/common";
import { version } from "@/lib/schemas/edits";
import { stationSchema } from "@/lib/schemas/network";
import { effectsResult, savedStationResult } from "@/lib/schemas/results/edits";
import { stationsResult } from "@/lib/schemas/results/network";
import { counted, listed } from "@/lib/text";
import { passengersOf, ridesHeldAt } from "../bookings/tickets-held-at";
import { select } from "../db/database";
import { edit } from "../effects/edit";
import { findStations } from "../network/stations";
import { audit } from "../operation/audit";
import { query } from "../operation/operation";
import { effect } from "../operation/removal";
import { forgetBorrowedStations } from "./borrowed-stops";
import { lockForEdit } from "./lock-for-edit";
import { saveStation } from "./save-station";

const stationId = z.uuid();

export const listStations = query({
  summary: "List stations",
  input: listing.extend(sortedBy("name", "code")),
  result: stationsResult,
  async run(input, tx) {
    const page = pageOf(await findStations(tx, input.search), input);
    const uses = await select<{ id: string; routes: number }>(
      tx,
      `SELECT s."stationId" AS id, count(DISTINCT r.id)::int AS routes FROM "RouteStop" s JOIN "Route" r USING ("revisionId") WHERE s."stationId" = ANY($1) GROUP BY 1`,
      [page.items.map(({ id }) => id)],
    );
    return {
      ...page,
      items: page.items.map((station) => ({
        ...station,
        formerNames: withoutMergedIds(station.formerNames),
        routes: uses.find(({ id }) => id === station.id)?.routes ?? 0,
      })),
    };
  },
});

export const createStation = edit({
  summary: "Add a station",
  input: stationSchema,
  result: savedStationResult,
  run: (station, tx) => saveStation(tx, station),
});

export const updateStation = edit({
  summary: "Change a station. Its old name and code go on finding it",
  input: stationSchema.extend({ id: stationId, version }),
  result: savedStationResult,
  run: (station, tx) => saveStation(tx, station),
});

export const deleteStation = edit({
  summary: "Delete a station that no route calls at",
  input: z.object({ id: stationId }),
  result: effectsResult,
  async run({ id }, tx) {
    const { db } = tx;
    await lockForEdit(tx);
    const station = await db.station.findUnique({ where: { id }, include: { _count: true } });
    if (!station) throw new NotFoundError("station");
    const revision = { stops: { some: { stationId: id } } };
    const routes = await db.route.findMany({ where: { revision }, select: { name: true } });
    if (routes.length > 0) {
      throw new InputError(
        `${station.name} is on ${counted(routes.length, "route")}, such as ${listed(routes.slice(0, 3).map(({ name }) => name))}. Take it off them first.`,
      );
    }
    const held = passengersOf(await ridesHeldAt(tx, [id]));
    // Their refunds could no longer name it.
    if (held > 0)
      throw new InputError(
        `${counted(held, "ticket")} to or from ${station.name} ${held === 1 ? "is" : "are"} still held. Delete it once those are refunded or have travelled.`,
      );
    const { aliases, faresFrom, faresTo } = station._count;
    const revisionIds = (await db.routeStop.findMany({ where: { stationId: id } })).map(
      ({ revisionId }) => revisionId,
    );
    const [ofDeleted] = await select<{ days: number }>(
      tx,
      `SELECT count(*)::int AS days FROM "DeletedRow" WHERE "tableName" = 'Demand' AND (content ->> 'revisionId')::int = ANY($1)`,
      [revisionIds],
    );
    // No train calls there, so none of this is in use, and measuring would not find it.
    const lostEdits = [
      ...effect(
        (await db.demand.count({ where: { revision } })) + ofDeleted!.days,
        "day",
        "days",
        "of history from when a train called there will lose those passengers for good. To keep them, merge the station into another.",
      ),
      ...effect(faresFrom + faresTo, "fare", "fares", "to or from it will be deleted."),
      ...effect(aliases, "alias", "aliases", "will be deleted."),
      ...effect(
        await db.deleted.count({ where: { classId: null, revisionId: { in: revisionIds } } }),
        "deleted train",
        "deleted trains",
        "could then be restored only without this stop.",
      ),
    ];
    await db.station.delete({ where: { id } });
    await forgetBorrowedStations(tx);
    await audit(tx, "deleted", `station ${station.name}`);
    return { lostEdits };
  },
});
