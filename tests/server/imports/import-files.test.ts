import { toCsv } from "@/lib/files/write/csv";
import { TEMPLATES } from "@/lib/files/write/templates";
import { store } from "@/lib/server/db/database";
import { loadTrains } from "@/lib/server/network/trains";
import { rows, withTestDatabase } from "../../support/database";
import { fileOf } from "../../support/files";
import { demandOf, load, rowCounts, STOPS, storedDemand, tryImport } from "../../support/imports";

withTestDatabase();

const FEED = { name: "gtfs", path: "examples/gtfs" };
const trainNames = async () => (await loadTrains(store())).map(({ name }) => name);

test("every template loads, in any order, and loading all again changes nothing", async () => {
  const files = [...Object.values(TEMPLATES).map((table) => fileOf(toCsv(table))), FEED].reverse();
  const reports = await load(files);
  expect(reports.map(({ kind }) => kind)).toEqual([
    "gtfs",
    "stops",
    "stations",
    "coaches",
    "seats",
    "demand",
    "demand",
    "fares",
    "buckets",
  ]);
  expect(await rows("SELECT passengers, sold_out, waitlisted FROM demand_long WHERE sold_out")).toEqual([
    { passengers: 300, sold_out: true, waitlisted: 25 },
  ]);
  const before = await rowCounts();
  expect((await load(files)).map(({ importId }) => importId)).toEqual(files.map(() => null));
  expect(await rowCounts()).toEqual(before);
});

test("a file replaces the days that it has, and says what is new, changed and already there", async () => {
  await load([
    STOPS,
    demandOf("01,Aston,Bourne,1", "02,Aston,Bourne,2", "02,Aston,Carlton,3", "03,Aston,Bourne,4"),
  ]);
  const [{ changes, tally }] = await load([
    demandOf("01,Aston,Bourne,1", "02,Aston,Bourne,9", "04,Aston,Bourne,5"),
  ]);
  expect(changes).toEqual([{ what: "days of demand", added: 1, changed: 1, same: 1 }]);
  expect(tally.notes).toEqual([expect.stringMatching(/1 stored figure .*--merge/)]);
  expect(await storedDemand()).toEqual([
    "01,Aston,Bourne,1",
    "02,Aston,Bourne,9",
    "03,Aston,Bourne,4",
    "04,Aston,Bourne,5",
  ]);
});

test("merging keeps the pairs that a file lacks, and never adds to those that it has", async () => {
  await load([STOPS, demandOf("01,Aston,Bourne,2", "01,Aston,Carlton,3")]);
  await load([demandOf("01,Aston,Bourne,9")], { merge: true });
  expect(await storedDemand()).toEqual(["01,Aston,Bourne,9", "01,Aston,Carlton,3"]);
});

test("files that load together complete each other's days, the second time too", async () => {
  const parts = [demandOf("01,Aston,Bourne,2"), demandOf("01,Aston,Carlton,3")];
  for (const files of [[STOPS, ...parts], parts, [...parts, ...parts]]) {
    await load(files);
    expect(await storedDemand()).toEqual(["01,Aston,Bourne,2", "01,Aston,Carlton,3"]);
  }
});

test("one bad row in the last file stores nothing of any", async () => {
  const report = await tryImport([STOPS, demandOf("01,Aston,Bourne,2"), demandOf("02,Aston,Nowhere,2")]);
  expect(report.isSound).toBe(false);
  expect(report.files.map(({ importId }) => importId)).toEqual([null, null, null]);
  expect(report.files[2].failure.findings).toEqual([
    { line: 2, column: "destination", cause: 'train G1 does not call at "Nowhere"' },
  ]);
  expect(await rowCounts()).toEqual({});
});

test("a dry run reports the changes and stores nothing", async () => {
  const { files } = await tryImport([STOPS, demandOf("01,Aston,Bourne,2")], {}, { dryRun: true });
  expect(files[1].changes).toEqual([{ what: "days of demand", added: 1, changed: 0, same: 0 }]);
  expect(await rowCounts()).toEqual({});
});

test("the answer to a near match is remembered as an alias", async () => {
  await load([STOPS]);
  const { files } = await tryImport([demandOf("01,Aston,Carleton,2")]);
  await load([demandOf("01,Aston,Carleton,2")], files[0].failure.questions[0].choices[0].options);
  await load([demandOf("02,Aston,CARLETON,3")]);
  expect(await storedDemand()).toEqual(["01,Aston,Carlton,2", "02,Aston,Carlton,3"]);
});

test("uploaded aliases match, and one cannot mean two stations", async () => {
  await load([STOPS, ["station,alias", "Aston,Aston Road|AR"], demandOf("01,ar,Bourne,2")]);
  expect(await storedDemand()).toEqual(["01,Aston,Bourne,2"]);
  const { files } = await tryImport([["station,alias", "Bourne,AR"]]);
  expect(files[0].failure.findings[0].cause).toMatch(/already means "Aston"/);
});

test("seats by date may be a column for each date, and two figures for one day are a fault", async () => {
  await load([STOPS, ["train,2025-01-01,2025-01-02", "G1,200,0"]]);
  expect(await rows("SELECT seats FROM current_seats ORDER BY date")).toEqual([{ seats: 200 }, { seats: 0 }]);
  const { files } = await tryImport([["train,date,seats", "G1,2025-01-01,5", "G1,2025-01-01,6"]]);
  expect(files[0].failure.findings).toMatchObject([{ line: 3, column: "seats" }]);
});

test("figures that name no train go to the one whose stops load with them, and to its way back", async () => {
  await load([FEED]);
  const demand = ["origin,destination,passengers", "Aston,Bourne,2", "Bourne,Aston,3"];
  await load([fileOf(["station", "Aston", "Bourne"], "Coast.csv"), demand], { withReverse: true });
  expect(await rows("SELECT train, passengers FROM demand_long ORDER BY 1")).toEqual([
    { train: "Coast", passengers: 2 },
    { train: "Coast reverse", passengers: 3 },
  ]);
  expect((await tryImport([demand])).files[0].failure.message).toMatch(/does not name its train/);
});

test("missing trains are made only if the rows show the order of their stops", async () => {
  const { files } = await tryImport([demandOf("01,Aston,Bourne,1", "01,Aston,Carlton,1")], {
    createMissing: true,
  });
  expect(files[0].failure.message).toMatch(/do not show the order/);
  await load([demandOf("01,Bourne,Carlton,1", "01,Aston,Bourne,1")], { createMissing: true });
  const [{ stops }] = await loadTrains(store());
  expect(stops.map(({ name }) => name)).toEqual(["Aston", "Bourne", "Carlton"]);
});

describe("another operator's train of the same name", () => {
  const OTHER = ["train,station", "G1,Xanten", "G1,York"];

  test("is named in the report as changed", async () => {
    await load([STOPS]);
    const [{ tally }] = await load([OTHER]);
    expect(tally.notes).toEqual([expect.stringMatching(/changes 1 train .*"G1".*--prefix/)]);
  });

  test("is kept apart by a prefix, with its demand", async () => {
    await load([STOPS]);
    await load([OTHER, demandOf("01,Xanten,York,2")], { prefix: "North" });
    await load([FEED], { prefix: "S-", trips: ["morning"] });
    expect(await trainNames()).toEqual(["G1", "North G1", "S-IC 1"]);
    expect(await rows("SELECT train FROM demand_long")).toEqual([{ train: "North G1" }]);
  });
});
