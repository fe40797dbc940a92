import { guessKind } from "@/lib/files/layout/guess-kind";
import { openTable } from "@/lib/files/layout/open-table";
import { demandIn, fileOf, refusalOf } from "../../support/files";

test.each([
  "Train No.,Travel Date,From Station,To Station,Pax",
  "trainNumber,serviceDate,originCode,destinationCode,passengerCount",
  "车次,乘车日期,上车站,下车站,人数",
  "车次,日期,出发站,到达站,客流量",
  "N° de train,Date de circulation,Gare de départ,Gare d'arrivée,Nombre de voyageurs",
  "Zug-Nr.,Reisetag,Von,Nach,Anzahl",
  "Tren,Fecha,Estación de origen,Estación de destino,Nº de viajeros",
])("the headers %s are known", async (header) => {
  expect((await demandIn([header, "G1,2025-01-03,A,B,5"])).rows).toEqual(["G1,2025-01-03,A,B,5"]);
});

test.each([
  [
    "G1,2025-01-03,First,A,B,5",
    "G1,2025-01-03,First,B,C,6",
    "train,date,class,origin,destination,passengers",
  ],
  ["101,2025-01-03,A,B,5", "102,2025-01-03,A,B,6", "train,date,origin,destination,passengers"],
  ["2025-01-03,101,102,5", "2025-01-03,102,103,6", "date,origin,destination,passengers"],
])("%s needs no header", async (first, second, header) => {
  expect(await demandIn([first, second])).toMatchObject({ header, rows: [first, second] });
});

test("a header may have a year among its names", async () => {
  expect((await demandIn(["origin,destination,passengers,2024", "A,B,5,6"])).rows).toEqual(["A,B,5"]);
});

test.each([
  ["Year,Month,Day,From,To,Pax", "2025,1,3,A,B,5", "2025,2,3,A,B,6"],
  ["年,月,日,起点,终点,人数", "25,01,03,A,B,5", "25,02,03,A,B,6"],
  ["Jour;Mois;Année;Origine;Destination;Voyageurs", "3;janvier;2025;A;B;5", "3;février;2025;A;B;6"],
])("a date can be spread over the columns of %s", async (...lines) => {
  expect((await demandIn(lines)).rows).toEqual(["2025-01-03,A,B,5", "2025-02-03,A,B,6"]);
});

test("a two-digit year has the same century in a column of its own as in a whole date", async () => {
  expect((await demandIn(["year,month,day,from,to,pax", "99,12,31,A,B,5"])).rows).toEqual([
    "1999-12-31,A,B,5",
  ]);
});

test("a spread date that does not exist is a fault, and a whole date beside its parts holds", async () => {
  const { faults } = await refusalOf(
    demandIn(["year,month,day,from,to,pax", "2025,2,3,A,B,5", "2025,2,30,A,B,5"]),
  );
  expect(faults).toEqual([expect.stringContaining('3 day: "2025-2-30" is not a date')]);
  expect((await demandIn(["date,year,month,day,from,to,pax", "2025-01-03,2024,12,9,A,B,5"])).rows).toEqual([
    "2025-01-03,A,B,5",
  ]);
});

test("rows by hour are summed", async () => {
  expect((await demandIn(["2025-01-03,7,A,B,5", "2025-01-03,8,A,B,6"])).rows).toEqual(["2025-01-03,A,B,11"]);
});

test("a table with a column for each date is read", async () => {
  const { rows } = await demandIn(["from,to,13/01/2025,14/01/2025,Total", "A,B,1,2,3"]);
  expect(rows).toEqual(["2025-01-13,A,B,1", "2025-01-14,A,B,2"]);
});

test.each([
  ["two counts", ["from,to,Forecast passengers,Actual passengers", "A,B,5,1"], "passengers"],
  ["an unknown count", ["from,to,seats", "A,B,5", "A,B,6"], "passengers"],
  ["small numbers under Ticket", ["from,to,ticket", "A,B,5", "A,C,6"], "passengers"],
  ["two numbers and no header", ["A,B,5,7", "A,B,6,9"], "passengers"],
  ["passenger-kilometres alone", ["from,to,voyageurs-km", "A,B,500"], "passengers"],
  ["two dates", ["date,travel date,from,to,pax", "2024-12-01,2025-01-03,A,B,5"], "date"],
  ["the train's origin too", ["origin,boarding station,to,pax", "A,B,C,5"], "origin"],
  ["a date of sale alone", ["booking date,from,to,pax", "2025-01-03,A,B,5"], "date"],
  ["what may be day numbers", ["When,from,to,pax", "45660,A,B,5", "45661,A,B,5"], "date"],
])("a table with %s is asked about", async (_, lines, field) => {
  expect((await refusalOf(demandIn(lines))).flags).toEqual([expect.stringContaining(`--column ${field}=`)]);
});

test("dates in an unknown spelling are faults, so that their days are not added up", async () => {
  const { faults } = await refusalOf(demandIn(["Travel date,from,to,pax", "2025-W01-1,A,B,5"]));
  expect(faults).toEqual([expect.stringMatching(/^2 Travel date: .*not a date/)]);
});

test("each choice of a question answers it", async () => {
  const lines = ["from,to,Forecast passengers,Actual passengers", "A,B,5,1"];
  const [{ choices }] = (await refusalOf(demandIn(lines))).questions;
  const answers = await Promise.all(choices.map(({ options }) => demandIn(lines, options)));
  expect(answers.map(({ rows }) => rows)).toEqual([
    ["Forecast,A,B,5", "Actual,A,B,1"],
    ["Forecast,A,B,5", "Actual,A,B,1"],
    ["A,B,6"],
    ["A,B,5"],
    ["A,B,1"],
    ["A,B,1"],
  ]);
});

test("any column can name the train, and the user can give what the file lacks", async () => {
  const options = { columns: { train: "time" }, date: "2025-01-03", class: "First" };
  expect((await demandIn(["time,from,to,pax", "07:00,A,B,5"], options)).rows).toEqual([
    "07:00,2025-01-03,First,A,B,5",
  ]);
});

test("rows are kept by train, and by any of the values given for a column", async () => {
  const lines = ["train,kind,from,to,pax", "G1,x,A,B,1", "G1,y,A,B,2", "G1,z,A,B,4", "G2,x,A,B,8"];
  const where = ["X", "y"].map((value) => ({ column: "kind", value }));
  expect((await demandIn(lines, { train: "g1", where })).rows).toEqual(["G1,A,B,3"]);
});

test("a header in thousands scales its figures, and says so", async () => {
  const { rows, tally } = await demandIn(["from,to,Passengers (000s)", "A,B,1.1"]);
  expect(rows).toEqual(["A,B,1100"]);
  expect(tally.notes).toEqual([expect.stringContaining("thousands")]);
});

test.each([
  ["stops", "a.csv", ["station,arrival,departure", "A,08:00,08:02"]],
  ["stations", "a.csv", ["alt_name;name", "A;B"]],
  ["seats", "a.csv", ["date,train,seats", "2025-01-03,G1,400"]],
  ["demand", "a.csv", ["date,from,to,price", "2025-01-03,A,B,5"]],
  ["fares", "a.csv", ["from,to,price", "A,B,5"]],
  ["fares", "fares.csv", ["from,to,First,Second", "A,B,9,5"]],
  ["fares", "a.csv", ["Fares 2025", "from/to,B,C", "A,1,2", "B,,3"]],
  ["demand", "fares/a.csv", ["from/to,B,C", "A,1,2", "B,,3"]],
])("%s are recognised in %s: %j", async (kind, name, lines) => {
  expect(guessKind((await openTable(fileOf(lines), {})).sample, name)).toBe(kind);
});
