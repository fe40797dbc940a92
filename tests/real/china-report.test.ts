import { readFileSync } from "node:fs";
import { store } from "@/lib/server/db/database";
import { loadTrains } from "@/lib/server/network/trains";
import { rows, withTestDatabase } from "../support/database";
import { load } from "../support/imports";
import { dataFile } from "./data-folder";

withTestDatabase();

const fileOf = (name) => dataFile(`china-rail-2015/${name}`);
const linesOf = (name) => readFileSync(fileOf(name).path, "utf8").trim().split(/\r?\n/);
const ofTheDay = (name) =>
  linesOf(name)
    .filter((line) => line.startsWith("2015-01-04"))
    .sort();
const stored = async (query) => (await rows(query)).map(({ line }) => line).sort();

test("the daily report loads with no options, and gives the plain files' demand and seats", async () => {
  await load([fileOf("report-2015-01-04.xlsx")]);
  expect(
    await stored(
      "SELECT concat_ws(',', date, train, origin, destination, passengers) AS line FROM demand_long WHERE passengers > 0",
    ),
  ).toEqual(ofTheDay("demand.csv"));
  expect(
    await stored(`SELECT concat_ws(',', date, t.name, s.seats) AS line FROM current_seats s
      JOIN "TrainClass" c ON c.id = s."classId" JOIN "Train" t ON t.id = c."trainId"`),
  ).toEqual(ofTheDay("seats-by-date.csv"));

  // The report leaves out a stop that nobody used that day.
  const listed = linesOf("stops.csv").map((line) => line.split(","));
  for (const { name, stops } of await loadTrains(store())) {
    const names = stops.map((stop) => stop.name);
    expect(
      listed.flatMap(([train, , station]) => (train === name && names.includes(station) ? station : [])),
    ).toEqual(names);
  }
});
