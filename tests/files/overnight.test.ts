import { readDepartures } from "@/lib/files/departures/read-departures";
import { boardingDays } from "@/lib/rail/network/stop-times";
import { fileOf, refusalOf, trainsIn } from "../support/files";

const STOPS = ["train,station,seats,departure", "N1,A,100,22:00", "N1,B,100,02:00", "N1,C,,07:00"];
const HEADER = "train,date,origin,destination,passengers";
const read = (demand, options = {}) =>
  readDepartures({ stops: fileOf(STOPS), demand: fileOf(demand) }, options, () => {});

test.each([
  ["departure", ["22:00", "23:59", "02:00", ""], [0, 0, 1, 0]],
  ["Departure time", ["22:00:00", "26:00:00", "50:00:00", "51:00:00"], [0, 1, 2, 0]],
  ["Dep.", ["10:00 PM", "12:10 AM", "1:00 pm", "--"], [0, 1, 1, 0]],
  ["Abfahrt", ["22.00", "23.00", "01.00", "02.00"], [0, 0, 1, 0]],
  ["Heure de départ", ["22h00", "", "04h00", "05h00"], [0, 1, 1, 0]],
  ["发车时间", ["22:00", "02:00+1", "03:00+2", "04:00+2"], [0, 1, 2, 0]],
  ["time", ["2200", "0200", "0300", "0400"], [0, 1, 1, 0]],
  ["day", ["1", "1", "2", "3"], [0, 0, 1, 0]],
  ["day offset", ["", "+1", "", "+2"], [0, 1, 1, 0]],
  ["day,departure", ["1,08:00", "2,09:00", "2,10:00", "2,"], [0, 1, 1, 0]],
  ["arrival,departure", ["Source,08:00", "05:00,08:05", "23:55,00:05", "03:00,"], [0, 1, 2, 0]],
  ["departure", ["10:00", "09:30", "12:00", "23:00"], undefined],
  ["departure", ["20:00", "21:00", "22:00", "06:00"], undefined],
])("a column %s of %j gives the days of boarding", async (header, cells, days) => {
  const [{ stops, times }] = await trainsIn([
    `station,${header}`,
    ...cells.map((cell, index) => `${"ABCD"[index]},${cell}`),
  ]);
  expect(boardingDays(stops, times)).toEqual(days);
});

test("a time that cannot be read is a fault, unless the column is left out", async () => {
  const stops = STOPS.with(2, "N1,B,100,2:75");
  expect((await refusalOf(trainsIn(stops))).faults).toEqual([
    expect.stringMatching(/^3 departure: "2:75" is not a time/),
  ]);
  expect((await trainsIn(stops, { columns: { departure: "none" } }))[0].times).toBeUndefined();
});

test("nothing is asked of a file with no dates, no sale after midnight, or a header that tells", async () => {
  const datesOf = async (demand) => (await read(demand))[0].dates;
  expect(await datesOf(["origin,destination,passengers", "B,C,5"])).toEqual([null]);
  expect(await datesOf([HEADER, "N1,2025-03-14,A,C,5"])).toEqual(["2025-03-14"]);
  const late = "N1,2025-03-15,B,C,5";
  expect(await datesOf([HEADER.replace("date", "service date"), late])).toEqual(["2025-03-15"]);
  expect(await datesOf([HEADER.replace("date", "boarding date"), late])).toEqual(["2025-03-14"]);
  expect(await datesOf(["train,date,origin,destination,demand,quota", `${late},5`])).toEqual(["2025-03-15"]);
});

test("the departures that a file has only in part do not lower its means", async () => {
  const rows = ["14", "15"].flatMap((day) => [`N1,2025-03-${day},A,C,30`, `N1,2025-03-${day},B,C,80`]);
  expect((await read([HEADER, ...rows], { datedBy: "boarding" }))[0]).toMatchObject({
    demand: [0, 30, 80],
    variance: [0, 0, 0],
  });
});

test("a date keeps the rows of that departure, and does not judge distant ones", async () => {
  const rows = [
    "N1,2025-03-14,B,C,1",
    "N1,2025-03-15,B,C,2",
    "N1,2025-03-15,A,C,4",
    "N1,2025-03-20,X,C,many",
  ];
  expect((await read([HEADER, ...rows], { datedBy: "boarding", date: "2025-03-14" }))[0].demand).toEqual([
    0, 0, 2,
  ]);
});
