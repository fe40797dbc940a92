import * as api from "@/lib/server/operations";
import { undoImport } from "@/lib/server/imports/undo-import";
import { rows, withTestDatabase } from "../../support/database";
import { demandOf, load, rowCounts, storedDemand, tryImport } from "../../support/imports";
import { editTrain, renameStation } from "../../support/plans";

withTestDatabase();

const stopsAt = (time) => [
  "train,station,seats,departure",
  "G1,A,100,22:00",
  `G1,B,100,${time}`,
  "G1,C,,07:00",
];
const BOARDING = { datedBy: "boarding" };
const onlyTrain = async () => api.getTrain({ id: (await api.listTrains({})).items[0].id });
async function dayOfSaleOn15th() {
  const [{ importId }] = await load([demandOf("15,B,C,8")], BOARDING);
  const [line] = await storedDemand();
  await undoImport({ id: importId });
  return line.slice(0, 2);
}

test("the import asks, and stores nothing", async () => {
  const { files } = await tryImport([stopsAt("02:00"), demandOf("15,B,C,8")]);
  expect(files[1].failure.questions[0].choices[0].options).toEqual(BOARDING);
  expect(await rowCounts()).toEqual({});
});

test("files of one day each complete a departure, in any order, and loading again changes nothing", async () => {
  await load([stopsAt("02:00")]);
  const [first, second] = [demandOf("14,A,C,30", "14,B,C,1"), demandOf("15,A,C,40", "15,B,C,2")];
  await load([second], BOARDING);
  const [{ importId, tally }] = await load([first], BOARDING);
  expect(await storedDemand()).toEqual(["13,B,C,1", "14,A,C,30", "14,B,C,2", "15,A,C,40"]);
  expect(tally.notes).toEqual([expect.stringMatching(/only some of the boarding dates of 2 departures/)]);
  expect((await load([second], BOARDING))[0].importId).toBeNull();
  await undoImport({ id: importId });
  expect(await storedDemand()).toEqual(["14,B,C,2", "15,A,C,40"]);
});

test("booking dates count back from the departure, through both of its files", async () => {
  await load([stopsAt("02:00")]);
  const header = "train,date,origin,destination,passengers,booking date";
  const files = [
    [header, "G1,2025-01-14,A,C,3,2025-01-12"],
    [header, "G1,2025-01-15,B,C,5,2025-01-13"],
  ];
  for (const file of files) await load([file], BOARDING);
  expect(await rows(`SELECT "bookedAhead" FROM "Demand" ORDER BY id DESC LIMIT 1`)).toEqual([
    { bookedAhead: [0, 5, 3] },
  ]);
  expect((await load([files[0]], BOARDING))[0].importId).toBeNull();
});

test("times outlast edits and a stops file without them, and an undo brings back the earlier ones", async () => {
  await load([stopsAt("02:00")]);
  const { id, routeId, stops } = await onlyTrain();
  await api.updateRoute({ id: routeId, name: "Night", stops: stops.toSpliced(1, 0, { name: "New" }) });
  await editTrain(id, { classes: [{ name: "", seats: [5] }] });
  await renameStation("B", { name: "Birch", aliases: ["B"] });
  expect(await dayOfSaleOn15th()).toBe("14");
  await load([["train,station", "G1,A", "G1,B", "G1,C"]]);
  expect(await dayOfSaleOn15th()).toBe("14");
  const [{ importId }] = await load([stopsAt("23:00")]);
  expect(await dayOfSaleOn15th()).toBe("15");
  await undoImport({ id: importId });
  expect(await dayOfSaleOn15th()).toBe("14");
});

describe("bookings", () => {
  const options = { ...BOARDING, kind: "bookings" };
  const bookingsOf = (...lines) => [
    "train,date,origin,destination,passengers",
    ...lines.map((line) => `G1,${line}`),
  ];

  test("go to their departure, which keeps those of the boarding dates that a file lacks", async () => {
    await load([stopsAt("02:00")]);
    await load([bookingsOf("2099-01-14,A,C,3")], options);
    await load([bookingsOf("2099-01-15,B,C,5")], options);
    const [{ date, entries }] = await rows(
      `SELECT date::text, entries FROM "BookingAccount" ORDER BY at DESC, id DESC`,
    );
    expect([date, entries.map((entry) => entry.slice(0, 3).join()).sort()]).toEqual([
      "2099-01-14",
      ["0,2,3", "1,2,5"],
    ]);
  });
});
