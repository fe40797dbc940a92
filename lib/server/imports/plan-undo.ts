import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { groupBy } from "@/lib/collections";
import { EVERY_DAY } from "@/lib/rail/network/calendar";
import { nameKey } from "@/lib/rail/network/name-key";
import { listedFew } from "@/lib/text";
import { select, type Store } from "../db/database";
import { loadTimetabledTrains } from "../network/timetables";
import type { StoredTrain } from "../network/trains";
import { editsSince, trainShapeSchema, withoutImport, type TrainShape } from "./train-shape";

const changeSchema = z.object({
  importId: z.int(),
  trainId: z.int(),
  before: trainShapeSchema.nullable(),
  after: trainShapeSchema.nullable(),
});
const NAMED_EDITS = 20;

/** What undoing an import does to the trains that it added or changed. */
export interface TrainUndo {
  deleted: number[];
  restored: TrainShape[];
  /** A train that another import has too stays as it is. `before` is what undoing that one will then go back to. */
  handedOn: { importId: number; trainId: number; before: TrainShape | null; after: TrainShape | null }[];
  /** A sentence for each train with later edits, which are kept if they can be. */
  keptEdits: string[];
  lostEdits: string[];
}

export async function planUndo(
  store: Store,
  undone: { id: number; kind: string; createdAt: Date },
): Promise<TrainUndo> {
  const rows = await store.db.trainChange.findMany({
    where: { importId: { gte: undone.id }, train: { changes: { some: { importId: undone.id } } } },
    orderBy: [{ trainId: "asc" }, { importId: "asc" }],
  });
  const changes = groupBy(z.array(changeSchema).parse(rows), ({ trainId }) => trainId);
  const trains = await loadTimetabledTrains(store, [...changes.keys()]);
  // The examples are meant to be played with and then removed.
  const suppliers =
    undone.kind === "examples" ? new Map<number, number>() : await loadSuppliers(store, undone.id, trains);
  const audited = await store.db.auditEntry.findMany({
    where: { action: "edited", at: { gt: undone.createdAt } },
    select: { subject: true },
  });
  const edited = new Set(audited.map(({ subject }) => subject));

  const names = new Set(
    (await store.db.train.findMany({ select: { nameKey: true } })).map((train) => train.nameKey),
  );

  const undo: TrainUndo = { deleted: [], restored: [], handedOn: [], keptEdits: [], lostEdits: [] };
  function tell(train: StoredTrain, fate: string, edits: string[]): void {
    if (edits.length > 0)
      undo[fate === "keeps" ? "keptEdits" : "lostEdits"].push(
        `Train ${train.name} has been edited since, and ${fate} ${listedFew(edits, NAMED_EDITS, "other edit")}.`,
      );
  }
  for (const train of trains) {
    const [{ before, after }, next] = changes.get(train.id)! as [
      z.output<typeof changeSchema>,
      z.output<typeof changeSchema>?,
    ];
    // Release 0.1.0 did not note how it left a train, so later edits cannot be told from its own, and only the audit log shows that there were any.
    const unknownEdits = (then: TrainShape): string[] =>
      edited.has(`train ${train.name}`) ? editsSince(then, train) : [];
    const supplied = train.classes.map(({ id }) => id).filter((id) => suppliers.has(id));
    if (next) {
      undo.handedOn.push({
        importId: next.importId,
        trainId: train.id,
        before: before && after && next.before ? withoutImport(before, after, next.before) : before,
        after: next.after,
      });
    } else if (!before && supplied.length > 0) {
      const importId = Math.min(...supplied.map((id) => suppliers.get(id)!));
      undo.handedOn.push({ importId, trainId: train.id, before, after });
    } else if (!before) {
      undo.deleted.push(train.id);
      tell(
        train,
        "will be deleted with",
        after ? editsSince(after, train) : unknownEdits({ ...train, calendar: EVERY_DAY, classes: [] }),
      );
    } else if (after) {
      if (isDeepStrictEqual(before, after)) continue;
      const restored = withoutImport(before, after, train, supplied);
      // The name that it had may have gone to another train since.
      const isFree = restored.name !== train.name && !names.has(nameKey(restored.name));
      if (isFree) names.add(nameKey(restored.name));
      undo.restored.push(isFree ? restored : { ...restored, name: train.name });
      tell(train, "keeps", editsSince(after, train));
    } else {
      undo.restored.push({ ...before, name: train.name });
      tell(train, "will lose", unknownEdits({ ...before, name: train.name }));
    }
  }
  return undo;
}

/** By class: the earliest other import that has figures for it, which would go with the class. */
async function loadSuppliers(
  store: Store,
  undoneId: number,
  trains: readonly StoredTrain[],
): Promise<Map<number, number>> {
  const ofClass = (table: string): string => `SELECT "importId" FROM "${table}" WHERE "classId" = c.id`;
  const ofAccounts = (table: string): string =>
    `SELECT "importId" FROM "${table}" WHERE "accountId" IN (SELECT id FROM "BookingAccount" WHERE "classId" = c.id)`;
  const sources = [
    ...["Demand", "DatedSeats", "ClassBuckets"].map(ofClass),
    ...["BookingTotals", "BookingEvent"].map(ofAccounts),
    `SELECT "importId" FROM "Fare" WHERE "trainId" = c."trainId" AND "className" = c.name`,
    `SELECT "importId" FROM "Fare" WHERE "trainId" = c."trainId" AND "className" = '' AND c.id = (SELECT min(id) FROM "TrainClass" WHERE "trainId" = c."trainId")`,
  ];
  const rows = await select<{ id: number; importId: number | null }>(
    store,
    `SELECT id, (SELECT min("importId") FROM (${sources.join(" UNION ALL ")}) own WHERE "importId" <> $2) AS "importId"
     FROM "TrainClass" c WHERE "trainId" = ANY($1)`,
    [trains.map(({ id }) => id), undoneId],
  );
  return new Map(rows.flatMap(({ id, importId }) => (importId === null ? [] : [[id, importId] as const])));
}
