import { readFileSync } from "node:fs";
import { store } from "@/lib/server/db/database";
import { loadTrains } from "@/lib/server/network/trains";
import * as api from "@/lib/server/operations";
import { rows, withTestDatabase } from "../support/database";
import { load } from "../support/imports";
import { dataFile, demandWhere } from "./data-folder";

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

test("its times are those of the timetable, and the plain files then load with no question about midnight", async () => {
  await load([fileOf("report-2015-01-04.xlsx")]);
  const listed = new Set(linesOf("timetable.csv").map((line) => line.split(",").slice(0, 4).join()));
  const differing = [];
  for (const { id, name, stops } of await loadTrains(store())) {
    const { times } = await api.getTrain({ id });
    expect(times).toHaveLength(stops.length);
    times.forEach(({ arrival, departure }, position) => {
      const line = [name, stops[position].name, arrival || departure, departure || arrival].join();
      if (!listed.has(line)) differing.push(line);
    });
  }
  // The report has no arrival where nobody alighted that day. D13's time at ZD192 is from another timetable, and gives way.
  expect(differing).toEqual([
    "K17,ZD366,17:11,17:11",
    "K17,ZD351,18:47,18:47",
    "D13,ZD192,15:10,15:10",
    "K07,ZD260,33:23,33:23",
  ]);
  await load(["stops.csv", "demand.csv"].map(fileOf));
});

test("undoing the report keeps all that the plain files supply", async () => {
  const [{ importId: id }] = await load([fileOf("report-2015-01-04.xlsx")]);
  await load(["stops.csv", "demand.csv", "seats-by-date.csv"].map(fileOf));
  expect((await api.undoImport({ id })).losses.passengers).toBe(0);
  expect([(await api.listTrains({})).total, (await demandWhere()).passengers]).toEqual([30, 1_132_432]);
});
