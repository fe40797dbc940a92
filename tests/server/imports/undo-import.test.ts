import { store } from "@/lib/server/db/database";
import { loadFares } from "@/lib/server/fares/fares";
import { undoImport } from "@/lib/server/imports/undo-import";
import { loadTrains } from "@/lib/server/network/trains";
import { rows, withTestDatabase } from "../../support/database";
import { demandOf, load, rowCounts, STOPS, storedDemand } from "../../support/imports";

withTestDatabase();

const undo = ({ importId }) => undoImport({ id: importId });

test("undoing brings back the demand, seats and fares that were replaced", async () => {
  const filesWith = (figure) => [
    demandOf(`01,Aston,Bourne,${figure}`),
    ["train,date,seats", `G1,2025-01-01,${figure}`],
    ["origin,destination,fare", `Aston,Bourne,${figure}`],
  ];
  await load([STOPS, ...filesWith(5)]);
  for (const report of await load(filesWith(7))) await undo(report);
  expect(await storedDemand()).toEqual(["01,Aston,Bourne,5"]);
  expect(await rows("SELECT seats FROM current_seats")).toEqual([{ seats: 5 }]);
  expect(await loadFares(store(), (await loadTrains(store()))[0], "")).toEqual(["5", null, null]);
});

test("undoing an earlier import leaves a later one in force", async () => {
  const [, first] = await load([STOPS, demandOf("01,Aston,Bourne,1", "02,Aston,Bourne,2")]);
  await load([demandOf("02,Aston,Bourne,9")]);
  await undo(first);
  expect(await storedDemand()).toEqual(["02,Aston,Bourne,9"]);
});

test("a merged day keeps an earlier import's figures after that import is undone", async () => {
  const [, first] = await load([STOPS, demandOf("01,Aston,Bourne,1")]);
  await load([demandOf("01,Aston,Carlton,2")], { merge: true });
  await undo(first);
  expect(await storedDemand()).toEqual(["01,Aston,Bourne,1", "01,Aston,Carlton,2"]);
});

test.each([
  ["latest", [1, 0]],
  ["earliest", [0, 1]],
])("two changes of stops, undone %s first, give back the train", async (_, order) => {
  await load([STOPS, demandOf("01,Aston,Bourne,1")]);
  const [trains, counts] = [await loadTrains(store()), await rowCounts()];
  const reports = [
    ...(await load([["train,station,seats", "G1,Aston,7", "G1,Dover,"]])),
    ...(await load([["train,station,class,seats", "G1,Dover,First,8", "G1,Ely,First,"]])),
  ];
  for (const index of order) await undo(reports[index]);
  // The version counts changes, and an undo is one.
  expect(await loadTrains(store())).toEqual(
    trains.map((train) => ({ ...train, inputsVersion: expect.anything(), forecastStamp: expect.anything() })),
  );
  expect(await rowCounts()).toEqual(counts);
});

test("undoing a feed leaves nothing", async () => {
  await undo((await load([{ name: "gtfs", path: "examples/gtfs" }]))[0]);
  expect(await rowCounts()).toEqual({});
});

test("a dry run says what else would go, and changes nothing", async () => {
  const [stops] = await load([STOPS, demandOf("01,Aston,Bourne,1")]);
  const { effects } = await undoImport({ id: stops.importId, dryRun: true });
  expect(effects).toContainEqual(expect.stringMatching(/^Added to them since: 1 day of demand/));
  expect(await storedDemand()).toHaveLength(1);
});

test("an import can be undone only once", async () => {
  const [stops] = await load([STOPS]);
  await undo(stops);
  await expect(undo(stops)).rejects.toThrow("does not exist");
});
