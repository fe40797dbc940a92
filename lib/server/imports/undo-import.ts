import { NotFoundError } from "@/lib/errors";
import { byId } from "@/lib/schemas/common";
import { effectsResult } from "@/lib/schemas/results/edits";
import { capitalised, counted, listed } from "@/lib/text";
import { forgetBookings } from "../bookings/rebuild-accounts";
import { select, toJson, type Transaction } from "../db/database";
import { edit } from "../effects/edit";
import { Prisma } from "../generated/client";
import { handOnRepeats, type Repeatable } from "../import-log/repeats";
import { forgetBorrowedStations } from "../network-edits/borrowed-stops";
import { lockForEdit } from "../network-edits/lock-for-edit";
import { joinRepeatedCalls } from "../network-edits/set-stops";
import { dropUnusedRevisions } from "../network/revisions";
import { audit } from "../operation/audit";
import { effect } from "../operation/removal";
import { planUndo, type TrainUndo } from "./plan-undo";
import { rewriteTrains } from "./store-trains";

const NOUNS: Record<Exclude<Repeatable, "Station">, [string, string]> = {
  Demand: ["day of demand", "days of demand"],
  DatedSeats: ["day of seats", "days of seats"],
  Fare: ["fare", "fares"],
  ClassBuckets: ["list of buckets", "lists of buckets"],
  Event: ["holiday", "holidays"],
  StationAlias: ["alias", "aliases"],
};

function inWords(counts: Record<keyof typeof NOUNS, number>): string {
  return listed(
    (Object.keys(NOUNS) as (keyof typeof NOUNS)[]).flatMap((table) =>
      counts[table] ? counted(counts[table], ...NOUNS[table]) : [],
    ),
  );
}

export const undoImport = edit({
  summary: "Undo an import, bringing back what it replaced. What another import supplies stays",
  input: byId,
  result: effectsResult,
  async run({ id }, tx) {
    await lockForEdit(tx);
    const undone = await tx.db.import.findUnique({ where: { id } });
    if (!undone) throw new NotFoundError("import");
    await audit(tx, "undid", `import ${id}: ${undone.name}`);
    const staying = inWords(await handOnRepeats(tx, id));
    const [own] = await select<Record<keyof typeof NOUNS | "ofDeleted", number>>(
      tx,
      `SELECT ${Object.keys(NOUNS)
        .map((table) => `(SELECT count(*)::int FROM "${table}" WHERE "importId" = $1) AS "${table}"`)
        .join()},
         (SELECT count(DISTINCT "deletedId")::int FROM "DeletedRow" WHERE "tableName" = 'Demand' AND content -> 'importId' = to_jsonb($1)) AS "ofDeleted"`,
      [id],
    );
    const going = inWords(own!);
    const trains = await planUndo(tx, undone);
    await forgetBookings(tx, id);
    await undoTrains(tx, trains);
    const stations = await deleteWithLeftovers(tx, id);
    return {
      lostEdits: trains.lostEdits,
      notes: [
        ...effect(trains.deleted.length, "train", "trains", "that it added will be deleted."),
        ...effect(stations, "station", "stations", "that it added will be deleted."),
        ...(going ? [`It takes back ${going}. Whatever it replaced comes back.`] : []),
        ...effect(
          trains.restored.length,
          "train",
          "trains",
          `will get back the earlier stops, classes and days${trains.keptEdits.length > 0 ? ", except for what has been edited since" : ""}.`,
        ),
        ...trains.keptEdits,
        ...effect(
          trains.handedOn.filter(({ before }) => !before).length,
          "train",
          "trains",
          "that it added will stay, for the sake of other imports. Undo those too, or delete a train under Trains.",
        ),
        ...(staying ? [`${capitalised(staying)} will stay, since a later import has the same.`] : []),
        ...effect(
          own!.ofDeleted,
          "deleted train or class",
          "deleted trains or classes",
          "could then be restored only without its figures.",
        ),
      ],
    };
  },
});

async function undoTrains(tx: Transaction, { handedOn, deleted, restored }: TrainUndo): Promise<void> {
  const { db } = tx;
  for (const { before: shape, after, ...change } of handedOn) {
    const before = shape ? toJson(shape) : Prisma.DbNull;
    await db.trainChange.upsert({
      where: { importId_trainId: change },
      create: { ...change, before, after: after ? toJson(after) : Prisma.DbNull },
      update: { before },
    });
  }
  await db.train.deleteMany({ where: { id: { in: deleted } } });
  if (restored.length === 0) return;
  // A station may have been deleted since it left these trains.
  const stations = new Map(
    restored.flatMap(({ stops }) => stops.map(({ station, name }) => [station, { id: station, name }])),
  );
  await db.station.createMany({ data: [...stations.values()], skipDuplicates: true });
  await rewriteTrains(tx, null, restored);
  await joinRepeatedCalls(tx);
}

/** Gives the number of stations that went. Routes and stations in use pass to other imports, so that undoing all in any order leaves none. */
async function deleteWithLeftovers(tx: Transaction, id: number): Promise<number> {
  const { db, sql } = tx;
  const stations = await db.station.findMany({ where: { importId: id }, select: { id: true } });
  const ids = stations.map((station) => station.id);
  await db.route.deleteMany({ where: { importId: id, trains: { none: {} } } });
  await sql.query(
    `UPDATE "Route" r SET "importId" = (
       SELECT min(c."importId") FROM "TrainChange" c JOIN "Train" t ON t.id = c."trainId" WHERE t."routeId" = r.id AND c."importId" <> $1)
     WHERE "importId" = $1`,
    [id],
  );
  // A later feed may rest on the position of a station that this one added, so only older stations lose theirs.
  await db.station.updateMany({
    where: { locatedBy: id, id: { notIn: ids }, OR: [{ importId: null }, { importId: { lt: id } }] },
    data: { latitude: null, longitude: null, locatedBy: null },
  });
  await db.import.delete({ where: { id } });
  await dropUnusedRevisions(tx);
  const { rowCount } = await sql.query(
    `DELETE FROM "Station" s WHERE id = ANY($1) AND NOT EXISTS (SELECT FROM "RouteStop" WHERE "stationId" = s.id)
     AND NOT EXISTS (SELECT FROM "Fare" WHERE "originId" = s.id) AND NOT EXISTS (SELECT FROM "Fare" WHERE "destinationId" = s.id)
     AND NOT EXISTS (SELECT FROM "StationAlias" WHERE "stationId" = s.id)`,
    [ids],
  );
  await sql.query(
    `UPDATE "Station" s SET "importId" = coalesce(
       (SELECT min(r."importId") FROM "Route" r JOIN "RouteStop" USING ("revisionId") WHERE "stationId" = s.id),
       (SELECT min(id) FROM "Import" WHERE id > $2)) WHERE id = ANY($1)`,
    [ids, id],
  );
  await forgetBorrowedStations(tx);
  return rowCount ?? 0;
}
