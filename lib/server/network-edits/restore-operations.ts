import { unique } from "@/lib/collections";
import { InputError, NotFoundError } from "@/lib/errors";
import { stationsOf, type Stop } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import { withoutRepeatedCalls } from "@/lib/rail/network/repeated-calls";
import { stopFaults } from "@/lib/rail/network/stop-faults";
import { carryClass, classLabel } from "@/lib/rail/network/train";
import { byId, listing, pageOf } from "@/lib/schemas/common";
import { deletedResult, savedResult } from "@/lib/schemas/results/edits";
import { addDays, fromUtcDate, toUtcDate } from "@/lib/service-date";
import { counted, listedFew, quoted } from "@/lib/text";
import { keepClasses } from "../bookings/former-classes";
import { addUpAgain } from "../bookings/rebuild-accounts";
import { lockTrains, select, type Transaction } from "../db/database";
import { firstKeptDay, KEPT_DAYS } from "../deleted/kept-rows";
import { putBack } from "../deleted/put-back";
import { edit } from "../effects/edit";
import type { Deleted } from "../generated/client";
import { historySpans } from "../network/history-spans";
import { dropUnusedRevisions, ensureRevisions, loadRevisions } from "../network/revisions";
import { loadTrain, seatColumns } from "../network/trains";
import { audit } from "../operation/audit";
import { query } from "../operation/operation";
import { effect } from "../operation/removal";
import { forgetBorrowedStations } from "./borrowed-stops";
import { lockForEdit } from "./lock-for-edit";
import { restorePlans } from "./restore-plans";

const NAMED = 3;

export const listDeleted = query({
  summary: `List the trains and classes that were deleted in the last ${KEPT_DAYS} days, the latest first`,
  input: listing,
  result: deletedResult,
  async run(input, tx) {
    const rows = await select<Omit<Deleted, "deletedOn"> & { deletedOn: string }>(
      tx,
      `SELECT d.id, "trainId", coalesce(t.name, "trainName") AS "trainName", "className", "deletedOn"::text, by
       FROM "Deleted" d LEFT JOIN "Train" t ON t.id = "trainId"
       WHERE "deletedOn" >= $1 AND (t.id IS NOT NULL OR "trainId" IN (SELECT "trainId" FROM "Deleted" WHERE "classId" IS NULL)) ORDER BY d.id DESC`,
      [firstKeptDay(tx.clock.today)],
    );
    const page = pageOf(
      rows.filter(({ trainName, className }) =>
        nameKey(trainName + (className ?? "")).includes(nameKey(input.search)),
      ),
      input,
    );
    const spans = await select<{ id: number; days: number }>(
      tx,
      `SELECT "deletedId" AS id, count(DISTINCT content ->> 'date')::int AS days FROM "DeletedRow" WHERE "deletedId" = ANY($1) AND "tableName" = 'Demand' GROUP BY 1`,
      [page.items.map(({ id }) => id)],
    );
    return {
      ...page,
      items: page.items.map((row) => ({
        ...row,
        keptUntil: addDays(row.deletedOn, KEPT_DAYS),
        days: spans.find(({ id }) => id === row.id)?.days ?? 0,
      })),
    };
  },
});

export const restoreDeleted = edit({
  summary:
    "Restore a deleted train or class, with its history, fares, bookings, limits and plans. It answers with the train's id",
  input: byId,
  result: savedResult,
  async run({ id }, tx) {
    await lockForEdit(tx);
    const deleted = await tx.db.deleted.findUnique({
      where: { id, deletedOn: { gte: toUtcDate(firstKeptDay(tx.clock.today)) } },
    });
    if (!deleted) throw new NotFoundError("deleted train or class");
    const { trainId, revisionId } = deleted;
    await lockTrains(tx, [trainId]);
    const oldStops = (await loadRevisions(tx, [revisionId])).get(revisionId)!;
    const siblings = await tx.db.trainClass.findMany({ where: { trainId } });
    const { subject, notes } = await (deleted.classId === null
      ? putTrainBack(tx, deleted, oldStops)
      : putClassBack(tx, deleted));

    // Its route may have other stops by now.
    const { stops, classes } = await loadTrain(tx, trainId);
    const restored = classes.filter((own) => !siblings.some((sibling) => sibling.id === own.id));
    for (const own of restored)
      await tx.db.trainClass.update({
        where: { id: own.id },
        data: seatColumns(carryClass(stationsOf(oldStops), own, stationsOf(stops))),
      });
    const restoredIds = restored.map((own) => own.id);
    const accounts = await tx.db.bookingAccount.findMany({
      where: { classId: { in: restoredIds } },
      select: { id: true },
    });
    await addUpAgain(
      tx,
      [trainId],
      accounts.map((account) => account.id),
    );
    await keepClasses(
      tx,
      trainId,
      classes.map((own) => own.id),
      [],
    );
    const plans = await restorePlans(tx, await loadTrain(tx, trainId), id, fromUtcDate(deleted.deletedOn));

    await tx.db.deleted.delete({ where: { id } });
    await dropUnusedRevisions(tx);
    await audit(tx, "restored", subject);
    const days = Math.max(...[...(await historySpans(tx, restoredIds)).values()].map((span) => span.days));
    const gone = oldStops.filter(({ station, name }) => name !== "" && !stationsOf(stops).includes(station));
    return {
      ...(await loadTrain(tx, trainId)),
      notes: [
        ...notes,
        days > 0
          ? `It comes back with ${counted(days, "day")} of history.`
          : "It comes back with no dated history.",
        ...(gone.length > 0
          ? [
              `Its route no longer calls at ${listedFew(unique(gone.map(({ name }) => name)), NAMED)}. History and fares for there stay hidden, and tickets sold for there keep their seats.`,
            ]
          : []),
        ...effect(plans, "plan", "plans", "will be in force again, and the feed will open sales."),
      ],
    };
  },
});

/** `subject` is for the audit log. */
type PutBack = Promise<{ subject: string; notes: string[] }>;

async function putTrainBack(
  tx: Transaction,
  { id, trainId, trainName, borrowerIds }: Deleted,
  oldStops: Stop[],
): PutBack {
  const name = freeName(trainName, await tx.db.train.findMany({ select: { name: true } }));
  const [route] = await select(
    tx,
    `SELECT FROM "DeletedRow" JOIN "Route" r ON r.id = (content ->> 'id')::int WHERE "deletedId" = $1 AND "tableName" = 'Route'`,
    [id],
  );
  // A deleted station keeps its place in an old stop list, with no name.
  const stops = withoutRepeatedCalls(oldStops.filter((stop) => stop.name !== ""));
  if (!route && stopFaults(stops).length > 0)
    throw new InputError(
      `Train ${trainName} cannot be restored, since too many of its stations have been deleted.`,
    );
  const [revisionId] = route ? [] : await ensureRevisions(tx, [stops]);
  await putBack(tx, id, { Route: { revisionId, importId: null }, Train: { name, nameKey: nameKey(name) } });
  await tx.db.borrowing.updateMany({
    where: { trainId: { in: borrowerIds }, similarTrainId: null },
    data: { similarTrainId: trainId },
  });
  await forgetBorrowedStations(tx);
  return { subject: `train ${name}`, notes: describeNewName(trainName, name) };
}

async function putClassBack(tx: Transaction, { id, trainId, trainName, className }: Deleted): PutBack {
  const train = await tx.db.train.findUnique({ where: { id: trainId }, include: { classes: true } });
  if (!train) throw new InputError(`Train ${trainName} has been deleted too. Restore it first.`);
  const name = freeName(className!, train.classes);
  await putBack(tx, id, { TrainClass: { name }, Fare: { className: name } });
  return {
    subject: `class ${classLabel(name)} of train ${train.name}`,
    notes: describeNewName(className!, name).map(
      (note) => `${note} Tickets for coming departures stay with the class that has the name.`,
    ),
  };
}

function freeName(wanted: string, others: readonly { name: string }[]): string {
  const taken = new Set(others.map(({ name }) => nameKey(name)));
  let name = wanted;
  for (let count = 1; taken.has(nameKey(name)); count++)
    name = `${classLabel(wanted)} restored${count > 1 ? ` ${count}` : ""}`;
  return name;
}

function describeNewName(wanted: string, name: string): string[] {
  return name === wanted ? [] : [`Its name is in use, so it comes back as ${quoted(name)}.`];
}
