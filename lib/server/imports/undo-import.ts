import { NotFoundError } from "@/lib/errors";
import { removal } from "@/lib/schemas/common";
import { removalResult } from "@/lib/schemas/results/common";
import { ACCOUNTS_OF_IMPORT, forgetBookings } from "../bookings/rebuild-accounts";
import { select, toJson, type Transaction } from "../db/database";
import { Prisma } from "../generated/client";
import { lockForEdit } from "../network-edits/lock-for-edit";
import { effectsOfDeleting } from "../network-edits/train-effects";
import { dropUnusedRevisions } from "../network/revisions";
import { audit } from "../operation/audit";
import { command } from "../operation/operation";
import { effect } from "../operation/removal";
import { planUndo } from "./plan-undo";
import { rewriteTrains } from "./store-trains";

export const undoImport = command({
  summary: "Undo an import, bringing back what it replaced",
  input: removal,
  result: removalResult,
  async run({ id, dryRun }, tx) {
    const { db } = tx;
    await lockForEdit(tx);
    const undone = await db.import.findUnique({ where: { id } });
    if (!undone) throw new NotFoundError("import");
    const { deleted: made, restored: earlier, handedOn, edits } = await planUndo(tx, undone);
    const inImport = { where: { importId: id } };
    const ofDroppedClass = {
      trainId: { in: earlier.map((train) => train.id) },
      id: { notIn: earlier.flatMap(({ classes }) => classes.map((item) => item.id)) },
    };
    const inLaterClasses = await db.demand.count({ where: { importId: { not: id }, class: ofDroppedClass } });
    const endedPlans = await db.plan.count({ where: { status: "published", class: ofDroppedClass } });
    const effects = [
      ...effect(
        await db.demand.count(inImport),
        "day",
        "days",
        "of demand will go back to any earlier figures.",
      ),
      ...effect(
        (await select(tx, ACCOUNTS_OF_IMPORT, [id])).length,
        "departure",
        "departures",
        "will go back to any earlier bookings.",
      ),
      ...effect(
        await db.classBuckets.count(inImport),
        "class",
        "classes",
        "will go back to any earlier buckets.",
      ),
      ...effect(await db.fare.count(inImport), "fare", "fares", "will go back to any earlier figures."),
      ...effect(
        await db.datedSeats.count(inImport),
        "day",
        "days",
        "of seats will go back to any earlier figures.",
      ),
      ...effect(await db.stationAlias.count(inImport), "alias", "aliases", "will be deleted."),
      ...effect(
        await db.station.count(inImport),
        "station",
        "stations",
        "that it added will be deleted, unless in use.",
      ),
      ...effect(earlier.length, "train", "trains", "will get back the earlier stops, classes and days."),
      ...effect(inLaterClasses, "day", "days", "of later demand in classes that it added will be deleted."),
      ...effect(made.length, "train", "trains", "that it added will be deleted."),
      ...edits,
      ...effect(endedPlans, "plan", "plans", "in force for classes that it added will be withdrawn."),
      ...(await effectsOfDeleting(tx, made, id)).map((sentence) => `Added to them since: ${sentence}`),
    ];
    if (dryRun) return { effects };
    await audit(tx, "undid", `import ${id}: ${undone.name}`);

    for (const { before, ...change } of handedOn)
      await db.trainChange.update({
        where: { importId_trainId: change },
        data: { before: before ? toJson(before) : Prisma.DbNull },
      });
    await db.train.deleteMany({ where: { id: { in: made } } });
    await forgetBookings(tx, id);
    // A station may have been deleted since it left these trains.
    await db.station.createMany({
      data: [
        ...new Map(
          earlier.flatMap(({ stops }) => stops.map(({ station, name }) => [station, { id: station, name }])),
        ).values(),
      ],
      skipDuplicates: true,
    });
    await rewriteTrains(tx, null, earlier);
    await deleteWithLeftovers(tx, id);

    return { effects };
  },
});

async function deleteWithLeftovers(tx: Transaction, id: number): Promise<void> {
  const { db, sql } = tx;
  const stations = await db.station.findMany({ where: { importId: id }, select: { id: true } });
  const ids = stations.map((station) => station.id);
  await db.route.deleteMany({ where: { importId: id, trains: { none: {} } } });
  // A later feed may rest on the position of a station that this one added, so only older stations lose theirs.
  await db.station.updateMany({
    where: { locatedBy: id, id: { notIn: ids } },
    data: { latitude: null, longitude: null, locatedBy: null },
  });
  await db.import.delete({ where: { id } });
  await dropUnusedRevisions(tx);
  await sql.query(
    `DELETE FROM "Station" s WHERE id = ANY($1) AND NOT EXISTS (SELECT FROM "RouteStop" WHERE "stationId" = s.id)
     AND NOT EXISTS (SELECT FROM "Fare" WHERE "originId" = s.id) AND NOT EXISTS (SELECT FROM "Fare" WHERE "destinationId" = s.id)
     AND NOT EXISTS (SELECT FROM "StationAlias" WHERE "stationId" = s.id)`,
    [ids],
  );
  // Those still in use pass to the next import, so that undoing all imports in any order leaves none.
  await sql.query(
    `UPDATE "Station" SET "importId" = (SELECT min(id) FROM "Import" WHERE id > $2) WHERE id = ANY($1)`,
    [ids, id],
  );
}
