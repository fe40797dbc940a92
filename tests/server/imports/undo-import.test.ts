import { store } from "@/lib/server/db/database";
import { loadFares } from "@/lib/server/fares/fares";
import { undoImport } from "@/lib/server/imports/undo-import";
import { loadTrains } from "@/lib/server/network/trains";
import * as api from "@/lib/server/operations";
import { rows, withTestDatabase } from "../../support/database";
import { fileOf } from "../../support/files";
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
    trains.map((train) => ({
      ...train,
      version: expect.anything(),
      inputsVersion: expect.anything(),
      forecastStamp: expect.anything(),
    })),
  );
  expect(await rowCounts()).toEqual(counts);
});

test("undoing a feed leaves nothing", async () => {
  await undo((await load([{ name: "gtfs", path: "examples/gtfs" }]))[0]);
  expect(await rowCounts()).toEqual({});
});

test("a dry run says what would go, and changes nothing", async () => {
  const [, demand] = await load([STOPS, demandOf("01,Aston,Bourne,7")]);
  const { effects, losses } = await undoImport({ id: demand.importId, dryRun: true });
  expect([effects[0], losses.passengers]).toEqual([
    expect.stringMatching(/^7 passengers will leave the history of train G1/),
    7,
  ]);
  expect(await storedDemand()).toHaveLength(1);
});

describe("what a remaining import supplies stays", () => {
  const filesWith = (name, ...more) =>
    [
      STOPS,
      ["station,alias", "Aston,Aston Central", "Zennor,"],
      demandOf("01,Aston,Bourne,5", ...more),
      ["train,date,seats", "G1,2025-01-01,50"],
      ["origin,destination,fare", "Aston,Bourne,9"],
      ["bucket,share,price", "Full,60%,100%", "Saver,40%,50%"],
    ].map((lines, place) => fileOf(lines, `${name}-${place}.csv`));
  const everything = async () => ({
    demand: await storedDemand(),
    seats: await rows("SELECT seats FROM current_seats"),
    fares: (await api.getFares({ trainId: 1 })).fares,
    buckets: (await api.getBuckets({ trainId: 1 })).sets,
    stations: (await api.listStations({})).items.map(({ name, aliases }) => [name, aliases]),
  });
  const undoAll = async (pick) => {
    for (const { id } of pick((await api.listImports({})).items)) await undoImport({ id });
  };

  test.each([[[]], [["02,Aston,Bourne,6"]]])(
    "of every kind, whether or not the later files add %j",
    async (more) => {
      await load(filesWith("report"));
      await load(filesWith("later", ...more));
      await load(filesWith("latest", ...more));
      const before = await everything();
      for (const name of ["report", "later"]) {
        await undoAll((items) => items.filter((item) => item.name.startsWith(`${name}-`)));
        expect(await everything()).toEqual(before);
      }
      await undoAll((items) => items.toReversed());
      expect(await rowCounts()).toEqual({});
    },
  );

  test("a train and a class, for as long as another import has figures for them", async () => {
    const [stops, demand] = await load([STOPS, demandOf("01,Aston,Bourne,1")]);
    const [first] = await load([
      ["train,class,station,seats", "G1,First,Aston,5", "G1,First,Bourne,5", "G1,First,Carlton,"],
    ]);
    const [ofFirst] = await load([
      ["train,class,date,origin,destination,passengers", "G1,First,2025-01-02,Aston,Bourne,2"],
    ]);
    await undo(first);
    expect((await undo(stops)).effects).toContainEqual(
      expect.stringMatching(/^1 train that it added will stay/),
    );
    await undo(demand);
    expect(await storedDemand()).toEqual(["02,Aston,Bourne,2"]);
    await undo(ofFirst);
    expect(await rowCounts()).toEqual({});
  });

  test("a departure's bookings, where a later file has the same totals", async () => {
    const totals = (...more) => [
      "train,date,origin,destination,passengers",
      "G1,2099-01-05,Aston,Bourne,4",
      ...more,
    ];
    await load([STOPS]);
    const [first] = await load([totals()], { kind: "bookings" });
    await load([totals("G1,2099-01-06,Aston,Bourne,3")], { kind: "bookings" });
    expect((await undo(first)).losses.tickets).toBe(0);
    expect((await api.getDeparture({ trainId: 1, date: "2099-01-05" })).sold).toBe(4);
  });

  test("but the same file loaded twice is one import", async () => {
    const [, first] = await load([STOPS, demandOf("01,Aston,Bourne,1")]);
    await load([demandOf("01,Aston,Bourne,1")]);
    await undo(first);
    expect(await storedDemand()).toEqual([]);
  });
});

test("an import can be undone only once", async () => {
  const [stops] = await load([STOPS]);
  await undo(stops);
  await expect(undo(stops)).rejects.toThrow("does not exist");
});
