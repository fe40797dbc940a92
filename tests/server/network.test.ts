import * as api from "@/lib/server/operations";
import { rows, withTestDatabase } from "../support/database";
import { addPaperTrain, stopsNamed } from "../support/network";

withTestDatabase();

const fieldsOf = (attempt) =>
  attempt.then(
    () => "accepted",
    (error) => error.details.fields,
  );

test("a bad route is refused by field, and adds no station", async () => {
  expect(await fieldsOf(api.createRoute({ name: " ", stops: stopsNamed("A") }))).toEqual({
    name: "Give a name",
    stops: "A route needs at least two stops",
  });
  expect(await fieldsOf(api.createRoute({ name: "R", stops: stopsNamed("A B b") }))).toEqual({
    "stops.2.name": "B is also the stop just before",
  });
  expect((await api.listStations({})).total).toBe(0);
});

test("a changed route keeps each train's seats on the stretches that remain", async () => {
  const { trainId, routeId } = await addPaperTrain({ classes: [{ name: "", seats: [300, 200, 400] }] });
  await api.updateRoute({ id: routeId, name: "Main", stops: stopsNamed("Shanghai Jinan Tianjin Beijing") });
  expect((await api.getTrain({ id: trainId })).classes[0].seats).toEqual([200, 400, 400]);
});

test("a renamed class keeps its demand and fares, and a copy of a train gets the fares", async () => {
  const fares = ["1.5", null, null, null, null, "2"];
  const { trainId, routeId } = await addPaperTrain({ classes: [{ name: "A", seats: [9] }], fares });
  const classes = [{ ...(await api.getTrain({ id: trainId })).classes[0], name: "B" }];
  await api.updateTrain({ id: trainId, name: "G1", routeId, classes });
  expect((await api.getDemand({ trainId, class: "B" })).passengers).toEqual([450, 200, 450, 100, 800, 500]);
  const copy = await api.createTrain({
    name: "G2",
    routeId,
    classes: [{ name: "B", seats: [9] }],
    copyFaresOf: trainId,
  });
  expect((await api.getFares({ trainId: copy.id })).fares).toEqual(fares);
});

test("a trial delete tells what would go, and leaves it", async () => {
  const { trainId } = await addPaperTrain({
    days: { "2025-01-01": [1, 0, 0, 0, 0, 0] },
    fares: ["1", "2", null, null, null, null],
  });
  await api.createPlan({ trainId, rule: "cea" });
  expect((await api.deleteTrain({ id: trainId, dryRun: true })).effects).toEqual([
    "1 passenger will leave the history of train G1, over 1 day.",
    "2 fares of train G1 will go.",
    expect.stringContaining("can be restored for 30 days"),
  ]);
  expect((await api.listTrains({})).total).toBe(1);
});

test("a code or alias cannot mean two stations", async () => {
  await api.createStation({ name: "Köln Hbf", code: "007", aliases: ["Cologne"] });
  expect(await fieldsOf(api.createStation({ name: "Bonn", code: "007" }))).toEqual({
    code: "Köln Hbf has this code",
  });
  expect(Object.keys(await fieldsOf(api.createStation({ name: "Bonn", aliases: ["COLOGNE"] })))).toEqual([
    "aliases",
  ]);
  expect(Object.keys(await fieldsOf(api.createStation({ name: "koln hbf" })))).toEqual(["name"]);
});

test("pasted stops may be bare names", async () => {
  expect(
    (await api.readPastedStops({ text: "Aston\nBourne End\nCarlton" })).stops.map(({ name }) => name),
  ).toEqual(["Aston", "Bourne End", "Carlton"]);
});

test("removing the examples leaves the user's own trains and stations", async () => {
  await addPaperTrain();
  const { importId } = await api.loadExamples({});
  await api.undoImport({ id: importId });
  expect([
    (await api.listTrains({})).total,
    (await api.listStations({})).total,
    (await api.listRoutes({})).total,
  ]).toEqual([1, 4, 1]);
});

test.each([
  `UPDATE "TrainClass" SET seats = '{-1}'`,
  `UPDATE "Demand" SET passengers[1] = -1`,
  `UPDATE "Demand" SET passengers = '{1}'`,
  `UPDATE "RouteStop" SET km = 1`,
  `DELETE FROM "RouteRevision"`,
])("the database itself refuses %s", async (sql) => {
  await addPaperTrain();
  await expect(rows(sql)).rejects.toMatchObject({ code: expect.stringMatching(/^23/) });
});
