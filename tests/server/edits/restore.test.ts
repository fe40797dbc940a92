import { dropOldDeleted, KEPT_TABLES } from "@/lib/server/deleted/kept-rows";
import { startDay } from "@/lib/server/in-force/start-day";
import * as api from "@/lib/server/operations";
import { setClock } from "../../support/clock";
import { rows, withTestDatabase } from "../../support/database";
import { fileOf } from "../../support/files";
import { demandOf, load, rowCounts, STOPS, storedDemand } from "../../support/imports";
import { stopsNamed } from "../../support/network";
import { lastItem, sendTotals, trainOnSale } from "../../support/on-sale";
import { addSmallTrain, editTrain, exported, publishNew } from "../../support/plans";

withTestDatabase();

const DATE = "2025-03-05";
const restoreLast = async () => api.restoreDeleted((await api.listDeleted({})).items[0]);
async function goTo(date) {
  setClock(`${date}T09:00`);
  await startDay();
}

test("every table whose rows go with a train is kept, but for those that are worked out again", async () => {
  const found = await rows(
    `WITH RECURSIVE going (id) AS (SELECT '"Train"'::regclass::oid UNION SELECT conrelid FROM pg_constraint JOIN going ON confrelid = id WHERE confdeltype = 'c')
     SELECT relname FROM going JOIN pg_class ON oid = id`,
  );
  expect(found.map(({ relname }) => relname).sort()).toEqual(
    [...Object.keys(KEPT_TABLES).filter((table) => table !== "Route"), "PlanFault", "Standing"].sort(),
  );
});

test.each(["train", "route"])(
  "the examples' busiest train is as it was after its %s is deleted, pruned and restored",
  async (kind) => {
    setClock("2025-03-01T09:00");
    await api.loadExamples({});
    const { id: trainId, routeId } = await api.getTrain({
      id: (await rows(`SELECT max(id) AS id FROM "Train"`))[0].id,
    });
    await publishNew({ trainId, date: DATE });
    const state = async () => [
      await rows(`SELECT * FROM demand_long WHERE date > '2025-02-20' ORDER BY 1, 2, 3, 4, 5`),
      await api.getFares({ trainId }),
      await api.getResults({ trainId, by: "week" }),
      (await api.compare({ trainId, date: DATE, rules: ["cp"] })).outcomes,
      await exported({ trainId }),
      await rowCounts(),
    ];
    const before = await state();
    await (kind === "train" ? api.deleteTrain({ id: trainId }) : api.deleteRoute({ id: routeId }));
    await api.prune({ keepDays: 0 });
    for (const deleted of (await api.listDeleted({})).items) await api.restoreDeleted(deleted);
    expect(await state()).toEqual(before);
    expect((await api.listDeleted({})).total).toBe(0);
  },
);

test("a class gets back its history, fares, tickets and plan, on the stops that its train has by then", async () => {
  const { trainId, routeId } = await trainOnSale({ classes: ["Second", "First"] });
  const address = { trainId, class: "First" };
  await api.saveFares({ ...address, fares: ["1", "2", "3"] });
  const planId = await publishNew({ ...address, date: DATE });
  await sendTotals(DATE, [1, 2, 4], { class: "First" });
  await editTrain(trainId, { classes: (await api.getTrain({ id: trainId })).classes.slice(0, 1) });
  await sendTotals(DATE, [1, 2, 3], { class: "First" });
  await api.updateRoute({ id: routeId, name: "T", stops: stopsNamed("Aston Bourne Carlton Dover") });
  expect((await api.listDeleted({})).items).toMatchObject([
    { trainName: "T", className: "First", days: 14, keptUntil: "2025-03-31" },
  ]);

  await restoreLast();
  expect((await api.getTrain({ id: trainId })).classes[1]).toMatchObject({
    seats: [100, 100, 100],
    history: { days: 14 },
  });
  expect((await api.getFares(address)).fares).toEqual(["1", "2", null, "3", null, null]);
  expect(await api.getDeparture({ ...address, date: DATE })).toMatchObject({ sold: 6, planId });
  expect(await lastItem(DATE)).toMatchObject({ event: "published", planId, cutFor: ["stops"] });
});

test("no date stays closed, and one that left meanwhile had no plan", async () => {
  const { trainId } = await trainOnSale();
  const ids = [];
  for (const date of ["2025-03-02", "2025-03-04", "2025-03-08", "2025-03-09"])
    ids.push(await publishNew({ trainId, date }));
  await api.withdrawPlan({ id: ids[3] });
  await goTo("2025-03-03");
  await api.deleteTrain({ id: trainId });
  await goTo("2025-03-06");
  await restoreLast();
  const events = [];
  for (const day of ["02", "04", "08", "09"]) events.push((await lastItem(`2025-03-${day}`)).event);
  expect(events).toEqual(["published", "deleted", "published", "withdrawn"]);
});

test("a name that has been taken is left to its new owner", async () => {
  const { trainId } = await trainOnSale();
  await publishNew({ trainId });
  await api.deleteTrain({ id: trainId });
  await addSmallTrain("T");
  expect((await restoreLast()).effects).toContain('Its name is in use, so it comes back as "T restored".');
  expect(await lastItem(DATE)).toMatchObject({ train: "T restored", event: "published" });
});

test("a class waits for its train", async () => {
  const { trainId } = await addSmallTrain("T", { classes: ["Second", "First"] });
  await editTrain(trainId, { classes: [{ name: "Second", seats: [9] }] });
  await api.deleteTrain({ id: trainId });
  const [train, first] = (await api.listDeleted({})).items;
  await expect(api.restoreDeleted(first)).rejects.toThrow("Restore it first");
  for (const deleted of [train, first]) await api.restoreDeleted(deleted);
  expect((await api.getDemand({ trainId, class: "First" })).passengers).toEqual([90, 60, 53]);
});

test("an import that was undone meanwhile stays undone, but for what another supplied", async () => {
  const [, { importId }] = await load([STOPS, demandOf("01,Aston,Bourne,1", "02,Aston,Bourne,2")]);
  await load([fileOf(demandOf("02,Aston,Bourne,2"), "later.csv")]);
  await api.deleteTrain({ id: 1 });
  expect((await api.undoImport({ id: importId })).effects).toContainEqual(
    expect.stringContaining("restored only without its figures"),
  );
  await restoreLast();
  expect(await storedDemand()).toEqual(["02,Aston,Bourne,2"]);
});

test("it is kept for 30 days, and then nothing of it is left", async () => {
  const { routeId } = await trainOnSale();
  await api.deleteRoute({ id: routeId });
  const [deleted] = (await api.listDeleted({})).items;
  await goTo("2025-03-31");
  await dropOldDeleted();
  expect((await api.restoreDeleted({ ...deleted, dryRun: true })).id).toBe(1);
  await goTo("2025-04-01");
  await expect(api.restoreDeleted(deleted)).rejects.toThrow("does not exist");
  await dropOldDeleted();
  expect(await rows(`SELECT FROM "DeletedRow" UNION ALL SELECT FROM "RouteRevision"`)).toEqual([]);
});

test("restoring names a stop that the route has lost meanwhile", async () => {
  const { trainId, routeId } = await trainOnSale();
  await api.deleteTrain({ id: trainId });
  await api.updateRoute({ id: routeId, name: "T", stops: stopsNamed("Aston Carlton") });
  expect((await restoreLast()).effects).toContainEqual(expect.stringMatching(/no longer calls at Bourne/));
});

test("giving a class the name of a deleted one that has tickets is asked about", async () => {
  const { trainId } = await trainOnSale();
  await sendTotals(DATE, [1, 2, 4]);
  const train = await api.getTrain({ id: trainId });
  const save = (classes, more) => api.updateTrain({ ...train, version: undefined, classes, ...more });
  await save([
    { ...train.classes[0], name: "Second" },
    { name: "First", seats: [5] },
  ]);
  const [, first] = (await api.getTrain({ id: trainId })).classes;
  expect((await save([first])).effects).toContainEqual("That leaves train T oversold by 1 ticket.");
  await expect(save([{ ...first, name: "Second" }], { acceptLosses: {} })).rejects.toThrow(
    "The tickets of the deleted class Second will belong to the class that takes its name",
  );
});
