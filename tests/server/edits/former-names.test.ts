import * as api from "@/lib/server/operations";
import { withTestDatabase } from "../../support/database";
import { demandOf, load, rowCounts, STOPS, storedDemand, tryImport } from "../../support/imports";
import { lastItem, sendTotals, trainOnSale } from "../../support/on-sale";
import { editTrain, publishNew, renameStation } from "../../support/plans";

withTestDatabase();

const DATE = "2025-03-05";
const FILES = [STOPS, demandOf("01,Aston,Bourne,5")];
const nameClass = async (name) =>
  editTrain(1, { classes: [{ ...(await api.getTrain({ id: 1 })).classes[0], name }] });

test("the same files load again after a station, a train and a class are renamed twice", async () => {
  await load(FILES);
  for (const name of ["One", "Two"]) {
    await renameStation(name === "One" ? "Bourne" : "One", { name });
    await editTrain(1, { name });
    await nameClass(name);
  }
  const before = await rowCounts();
  const [stops, demand] = await load(FILES);
  expect([stops.importId, demand.importId, await rowCounts()]).toEqual([null, null, before]);
  expect(stops.tally.notes).toEqual([
    expect.stringContaining('"Bourne" is taken as station Two'),
    expect.stringContaining('"G1" is taken as train Two'),
  ]);
  expect((await api.listTrains({ search: "g1" })).total).toBe(1);
});

test("an old code finds its station", async () => {
  const stops = ["train,station,code", "G1,Aston,001", "G1,Bourne,002"];
  await load([stops]);
  await renameStation("Bourne", { name: "Bourne End", code: "B" });
  await load([stops]);
  expect((await api.listStations({})).items.map(({ name, formerNames }) => [name, formerNames])).toEqual([
    ["Aston", []],
    ["Bourne End", ["Bourne", "002"]],
  ]);
});

test("bookings, limits and requests may go on using old names", async () => {
  const { trainId } = await trainOnSale({ classes: ["Second", "First"] });
  const [second, first] = (await api.getTrain({ id: trainId })).classes;
  await editTrain(trainId, { name: "U", classes: [{ ...second, name: "Standard" }, first] });
  await renameStation("Aston", { name: "Aston Central" });
  await sendTotals(DATE, [1, 2, 3], { class: "Second" });
  await publishNew({
    trainId,
    class: "Second",
    settings: { ticketLimits: [{ origin: "Aston", destination: "Carlton", max: 9 }] },
  });
  await editTrain(trainId, { classes: [{ ...second, name: "Standard", seats: [90] }, first] });
  expect((await api.getDeparture({ trainId, class: "Standard", date: DATE })).sold).toBe(6);
  expect((await lastItem(DATE)).quotas[1]).toMatchObject({ origin: "Aston Central", ceiling: 9 });
});

test("a name that is taken again means its new owner, also after that has gone", async () => {
  await load(FILES);
  await editTrain(1, { name: "G2" });
  await renameStation("Bourne", { name: "Dale" });
  const { id: routeId } = (await api.listRoutes({})).items[0];
  const train = await api.createTrain({ name: "G1", routeId, classes: [{ name: "", seats: [5] }] });
  const station = await api.createStation({ name: "Bourne" });
  await api.deleteTrain(train);
  await api.deleteStation(station);
  expect([
    (await api.getTrain({ id: 1 })).formerNames,
    (await api.listStations({ search: "Bourne" })).total,
  ]).toEqual([[], 0]);
  expect((await tryImport([FILES[1]])).isSound).toBe(false);
});

test.each([
  ["has other stops", ["G1,Dover", "G1,Ely"]],
  [
    "stands beside the new name",
    ["G1,Aston", "G1,Bourne", "G1,Carlton", "G2,Aston", "G2,Bourne", "G2,Carlton"],
  ],
])("an old name that %s is a new train", async (_, lines) => {
  await load(FILES);
  await editTrain(1, { name: "G2" });
  await load([["train,station", ...lines]]);
  expect([(await api.listTrains({})).total, (await api.getTrain({ id: 1 })).stops.length]).toEqual([2, 3]);
});

test("a renamed class keeps the fares that were imported for all trains, and so does a copy", async () => {
  await load([STOPS]);
  await nameClass("First");
  await load([["class,origin,destination,fare", "First,Aston,Bourne,9", ",Aston,Bourne,5"]]);
  await nameClass("Club");
  const { name, routeId, classes } = await api.getTrain({ id: 1 });
  const copy = await api.createTrain({ name: `${name} copy`, routeId, classes, copyFaresOf: 1 });
  for (const trainId of [1, copy.id])
    expect((await api.getFares({ trainId })).fares).toEqual(["9", null, null]);
});

test("a file with no classes gives a train that has several no nameless one", async () => {
  await load([["train,class,station,seats", "G1,A,Aston,1", "G1,A,Bourne,", "G1,B,Aston,2", "G1,B,Bourne,"]]);
  const [{ tally }] = await load([["train,station,seats", "G1,Aston,9", "G1,Bourne,"]]);
  expect((await api.getTrain({ id: 1 })).classes.map(({ seats }) => seats)).toEqual([[1], [2]]);
  expect(tally.notes).toEqual([expect.stringContaining("its seats were not used for G1")]);
});

describe("a stop that is typed over as a rename", () => {
  async function typeOver(changes, acceptLosses = {}) {
    const route = await api.getRoute({ id: 1 });
    return api.updateRoute({
      ...route,
      stops: route.stops.with(1, { ...route.stops[1], ...changes, isRenamed: true }),
      acceptLosses,
    });
  }

  test("renames its station, and keeps its history", async () => {
    await load(FILES);
    await typeOver({ name: "Nanjing", code: "NJ" });
    expect([await storedDemand(), (await api.listStations({})).total]).toEqual([["01,Aston,Nanjing,5"], 3]);
  });

  test("merges it into a station that has the name already", async () => {
    await load(FILES);
    await api.createStation({ name: "Nanjing" });
    await expect(typeOver({ name: "Nanjing" })).rejects.toThrow("Bourne will become part of Nanjing");
    await typeOver({ name: "Nanjing" }, { edits: 1 });
    expect([await storedDemand(), (await api.listStations({})).total]).toEqual([["01,Aston,Nanjing,5"], 3]);
  });
});
