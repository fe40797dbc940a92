import { readFileSync } from "node:fs";
import { sum } from "@/lib/collections";
import { rows, withTestDatabase } from "../support/database";
import { asideIn } from "../support/files";
import { load, tryImport } from "../support/imports";
import { dataFile, demandWhere } from "./data-folder";

withTestDatabase();

const flagsAsked = async (file, options) =>
  (await tryImport([file], options)).files[0].failure.questions.map(({ flag }) => flag);

test("Bengaluru: both directions of one file go to two trains, and aliases load", async () => {
  const files = ["purple-line-stops", "station-names", "purple-line-daily"].map((name) =>
    dataFile(`bengaluru-2025/${name}.csv`),
  );
  const [stops, names, { tally }] = await load(files, { withReverse: true, seats: 2000 });
  expect([stops.tally.rowsUsed, names.tally.rowsUsed]).toEqual([37, 22]);
  expect(await demandWhere("train = 'purple-line-stops'")).toEqual({ pairs: 11_988, passengers: 2_513_880 });
  expect(await demandWhere("train LIKE '% reverse'")).toEqual({ pairs: 11_985, passengers: 2_567_047 });
  expect(tally.setAside).toMatchObject([{ reason: "same-station", rows: 666, passengers: 26_137 }]);
  await load([["origin,destination,passengers", "Pattangere,MG Road,1"]], { train: "purple-line-stops" });
  expect(
    await demandWhere("date IS NULL AND origin = 'Pattanagere' AND destination = 'Mahatma Gandhi Road'"),
  ).toEqual({ pairs: 1, passengers: 1 });
});

test("KTMB: the time names the train", async () => {
  const [{ tally }] = await load([dataFile("ktmb-2025/shuttle_tebrau_2025.csv")], {
    columns: { train: "time" },
    createMissing: true,
  });
  expect(tally).toMatchObject({ rowsRead: 8521, rowsUsed: 8521 });
  expect((await demandWhere()).passengers).toBe(2_537_340);
  expect(await rows("SELECT DISTINCT date FROM current_demand")).toHaveLength(309);
});

describe("BART", () => {
  const ridersOf = async (from, to) =>
    (await demandWhere(`origin = '${from}' AND destination = '${to}'`)).passengers;

  test("the workbook has its origins in columns", async () => {
    const file = dataFile("bart/Ridership_March2017.xlsx");
    expect(await flagsAsked(file)).toEqual([expect.stringContaining("--sheet NAME")]);
    const [{ tally }] = await load([file], { sheet: "Weekday OD", createMissing: true });
    const { passengers } = await demandWhere();
    expect(await rows(`SELECT FROM "Station"`)).toHaveLength(46);
    expect(passengers).toBeCloseTo(417_933.57, 1);
    expect(
      passengers + tally.setAside.find(({ reason }) => reason === "same-station").passengers,
    ).toBeCloseTo(419_710.26, 1);
    expect(await ridersOf("RM", "EM")).toBeCloseTo(490.565, 2);
    expect(await ridersOf("EM", "RM")).toBeCloseTo(381.435, 2);
    expect(await ridersOf("12", "19")).toBeCloseTo(54.522, 2);
  });

  test("so has the padded CSV", async () => {
    const [{ tally }] = await load([dataFile("bart/matrix-2018-01-weekday.csv")], { createMissing: true });
    expect(asideIn(tally)).toEqual({ "same-station": 46, total: 47 });
    expect([await ridersOf("EM", "EN"), await ridersOf("MT", "EN")]).toEqual([953, 1067]);
  });

  test("the hourly file loads without a header, on a list of its stations", async () => {
    const file = dataFile("bart/date-hour-soo-dest-2018-sample.csv");
    const cells = readFileSync(file.path, "utf8")
      .trim()
      .split("\n")
      .map((line) => line.trim().split(","));
    const stops = ["station", ...new Set(cells.flatMap((row) => row.slice(2, 4)))];
    const [, { tally }] = await load([stops, file], { withReverse: true });
    const rides = cells.filter(([, , origin, destination]) => origin !== destination);
    expect(tally).toMatchObject({ rowsRead: cells.length, rowsUsed: rides.length });
    expect((await demandWhere()).passengers).toBe(sum(rides.map((row) => Number(row[4]))));
  });
});

test("SNCF: the price column and the fare profile are asked for", async () => {
  const file = dataFile("sncf-fares/tarifs-first-2000-rows.csv");
  const options = { columns: { fare: "Prix maximum" }, createMissing: true };
  expect(await flagsAsked(file)).toEqual(["--column fare=NAME"]);
  expect(await flagsAsked(file, options)).toEqual(["--where COLUMN=VALUE"]);
  const [{ tally }] = await load([file], {
    ...options,
    where: [{ column: "Profil tarifaire", value: "Tarif Normal" }],
  });
  expect(tally.rowsRead).toBe(2000);
  expect(await rows(`SELECT FROM "Fare"`)).toHaveLength(tally.rowsUsed);
  expect(
    await rows(`SELECT amount::float, "className" FROM "Fare" JOIN "Station" o ON o.id = "originId" JOIN "Station" d ON d.id = "destinationId"
      WHERE (o.code, d.code) = ('87111849', '87286005')`),
  ).toContainEqual({ amount: 65, className: "2" });
});
