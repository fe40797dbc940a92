import { atStations, byId, id, listing, pageOf, sortedBy } from "@/lib/schemas/common";
import { version } from "@/lib/schemas/edits";
import { trainSchema } from "@/lib/schemas/network";
import { effectsResult, savedResult } from "@/lib/schemas/results/edits";
import { trainResult, trainsResult } from "@/lib/schemas/results/network";
import { compareNames } from "@/lib/text";
import { lockTrains } from "../db/database";
import { describeKeeping, keepForRestoring, KEPT_DAYS } from "../deleted/kept-rows";
import { edit } from "../effects/edit";
import { findTrains } from "../network/find-trains";
import { historySpans } from "../network/history-spans";
import { dropUnusedRevisions } from "../network/revisions";
import { loadTimetabledTrain } from "../network/timetables";
import { loadTrain, loadTrains } from "../network/trains";
import { audit } from "../operation/audit";
import { query } from "../operation/operation";
import { lockForEdit } from "./lock-for-edit";
import { saveTrain } from "./save-train";
import { timesAsTyped } from "./typed-times";

export const listTrains = query({
  summary: "List trains",
  input: listing.extend({ ...sortedBy("name", "routeName"), atStations }),
  result: trainsResult,
  async run(input, tx) {
    const page = pageOf(await findTrains(tx, input.search, input), input);
    const trains = await loadTrains(
      tx,
      page.items.map((item) => item.id),
    );
    const spans = await historySpans(
      tx,
      trains.flatMap(({ classes }) => classes.map((item) => item.id)),
    );
    const items = trains.map(({ id, name, routeId, routeName, stops, classes, calendar }) => ({
      id,
      name,
      routeId,
      routeName,
      stops: stops.length,
      operatingDays: calendar.operatingDays,
      classes: classes.map((item) => ({ ...item, history: spans.get(item.id)! })),
    }));
    return { ...page, items: items.sort((a, b) => compareNames(a.name, b.name)) };
  },
});

export const getTrain = query({
  summary: "Get a train with its stops, classes and calendar",
  input: byId,
  result: trainResult,
  async run({ id }, tx) {
    const train = await loadTimetabledTrain(tx, id);
    const spans = await historySpans(
      tx,
      train.classes.map((item) => item.id),
    );
    return {
      ...train,
      times: timesAsTyped(train.stops, train.times),
      classes: train.classes.map((item) => ({ ...item, history: spans.get(item.id)! })),
    };
  },
});

export const createTrain = edit({
  summary: "Add a train",
  input: trainSchema.extend({
    copyFaresOf: id.optional().describe("A train whose own fares and buckets the new one gets too"),
  }),
  result: savedResult,
  async run({ copyFaresOf, ...train }, tx) {
    const saved = await saveTrain(tx, train);
    await tx.sql.query(
      `INSERT INTO "Fare" ("importId", "trainId", "className", "originId", "destinationId", amount)
       SELECT "importId", $1, "className", "originId", "destinationId", amount FROM "Fare" WHERE "trainId" = $2 ORDER BY id`,
      [saved.id, copyFaresOf],
    );
    await tx.sql.query(
      `INSERT INTO "ClassBuckets" SELECT copy.id, "importId", sets FROM "ClassBuckets" JOIN "TrainClass" c ON c.id = "classId"
       JOIN "TrainClass" copy ON copy."trainId" = $1 AND copy.name = c.name WHERE c."trainId" = $2`,
      [saved.id, copyFaresOf],
    );
    // Fares for all trains may know a class by a former name.
    await tx.sql.query(
      `UPDATE "TrainClass" copy SET "formerNames" = c."formerNames" FROM "TrainClass" c
       WHERE copy."trainId" = $1 AND c."trainId" = $2 AND copy.name = c.name AND c."formerNames" <> '{}'`,
      [saved.id, copyFaresOf],
    );
    return { ...saved, version: (await loadTrain(tx, saved.id)).version };
  },
});

export const updateTrain = edit({
  summary:
    "Change a train. A class that is left out is deleted with its demand, though it can be restored, and its tickets for coming departures keep their seats in the largest class",
  input: trainSchema.extend({ id, version }),
  result: savedResult,
  run: (train, tx) => saveTrain(tx, train),
});

export const deleteTrain = edit({
  summary: `Delete a train with its demand and its own fares. It can be restored for ${KEPT_DAYS} days`,
  input: byId,
  result: effectsResult,
  async run({ id }, tx) {
    await lockForEdit(tx);
    await lockTrains(tx, [id]);
    const train = await loadTrain(tx, id);
    await keepForRestoring(tx, train);
    await tx.db.train.delete({ where: { id } });
    await audit(tx, "deleted", `train ${train.name}`);
    await dropUnusedRevisions(tx);
    return { notes: [describeKeeping("It")] };
  },
});
