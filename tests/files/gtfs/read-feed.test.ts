import { readFeed } from "@/lib/files/gtfs/read-feed";
import { StationBook } from "@/lib/files/matching/station-book";
import { Ledger } from "@/lib/files/records/ledger";
import { runsOn } from "@/lib/rail/network/calendar";
import { FareTable } from "@/lib/rail/network/fares";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { datesFrom } from "@/lib/service-date";
import { EXAMPLE_FEED, zipOf } from "../../support/feeds";
import { asideIn, fileOf, refusalOf } from "../../support/files";

async function readSource(source, options = {}) {
  const ledger = new Ledger();
  const timetable = await readFeed(source, new StationBook(), ledger, options);
  const patterns = timetable.trains.map(
    ({ name, stops }) => `${name}: ${stops.map(({ code }) => code).join(" ")}`,
  );
  return { ...timetable, patterns, tally: ledger.tally() };
}
const read = (changes, options) => readSource(fileOf(zipOf({ ...EXAMPLE_FEED, ...changes })), options);
const withCalls = (...calls) => ({ "stop_times.txt": ["trip_id,stop_id,stop_sequence", ...calls] });
const christmasWeek = ({ calendar }) =>
  datesFrom("2025-12-22", 7)
    .map((date) => Number(runsOn(calendar, date)))
    .join("");

const PATTERNS = ["IC 1: NTH LAK MID STH", "IC 3: NTH MID STH", "IC 2: STH MID LAK NTH"];

test("a folder gives stations for platforms, distances, boarding rules, days and fares", async () => {
  const { trains, patterns, fares } = await readSource({ name: "gtfs", path: "examples/gtfs" });
  const [{ stops }] = trains;
  expect(patterns).toEqual(PATTERNS);
  expect(stops.map(({ name, km, boarding, alighting }) => [name, km, boarding, alighting])).toEqual([
    ["Northtown", 0, true, false],
    ["Lakeside", 36, true, false],
    ["Midtown", 85, true, true],
    ["Southtown", 210, false, true],
  ]);
  expect(christmasWeek(trains[0])).toBe("1110100");
  expect(new FareTable(fares).byTicket(stops, ticketsOf(stops), "IC 1", "")).toEqual([
    "18.5",
    "39",
    "18.5",
    "39",
    "26",
  ]);
});

test("a zip may have its files in a subfolder, beside macOS litter", async () => {
  const files = Object.entries(EXAMPLE_FEED).flatMap(([name, text]) => [
    [`feed/${name}`, `\ufeff${text.replaceAll("\n", "\r\n")}`],
    [`__MACOSX/feed/._${name}`, "\0\x05"],
  ]);
  expect((await readSource(fileOf(zipOf(Object.fromEntries(files))))).patterns).toEqual(PATTERNS);
});

test("calls are ordered by number, and a loop keeps both calls at its station", async () => {
  const { patterns } = await read(withCalls("morning,NTH2,100", "morning,MID,20", "morning,NTH1,3"));
  expect(patterns).toEqual(["IC 1: NTH MID NTH"]);
});

test("broken trips and stray stop times are reported and skipped", async () => {
  const { patterns, tally } = await read(
    withCalls("morning,LAK,1", "morning,MID,2", "express,LAK,1", "express,NOWHERE,2", "Morning,STH,3"),
  );
  expect(patterns).toEqual(["IC 1: LAK MID"]);
  expect(asideIn(tally)).toEqual({ "broken-trip": 2 });
  expect(tally.notes).toEqual(
    [
      /"express".*"NOWHERE" is not in stops.txt/,
      /"evening".*no stop times/,
      /1 row left out.*"Morning" on line 6/,
    ].map((note) => expect.stringMatching(note)),
  );
});

test("either calendar file is enough", async () => {
  expect(christmasWeek((await read({ "calendar_dates.txt": undefined })).trains[0])).toBe("1111100");
  const dates = ["service_id,date,exception_type", "weekdays,20251223,1", "weekdays,20251228,1"];
  expect(
    christmasWeek((await read({ "calendar.txt": undefined, "calendar_dates.txt": dates })).trains[0]),
  ).toBe("0100001");
});

test("trips of one name are one train if they stop alike, and numbered if not", async () => {
  const { trains, patterns } = await read({
    "trips.txt": [
      "route_id,service_id,trip_id,trip_short_name",
      "main,weekdays,a,7",
      "main,extra,b,7",
      "main,daily,c,7",
    ],
    "calendar_dates.txt": ["service_id,date,exception_type", "extra,20251228,1"],
    ...withCalls("a,LAK,1", "a,MID,2", "b,LAK,1", "b,MID,2", "c,LAK,1", "c,STH,2"),
  });
  expect(patterns).toEqual(["7: LAK MID", "7 (2): LAK STH"]);
  expect(christmasWeek(trains[0])).toBe("1111101");
});

test("numbers that a spreadsheet has given decimals keep their meaning", async () => {
  const calls = ["trip_id,stop_id,stop_sequence,drop_off_type", "morning,LAK,1.0,1.0", "morning,MID,2.0,0.0"];
  expect((await read({ "stop_times.txt": calls })).trains[0].stops.map(({ alighting }) => alighting)).toEqual(
    [false, true],
  );
});

test("distances in metres are told by the stops' positions", async () => {
  const calls = [
    "trip_id,stop_id,stop_sequence,shape_dist_traveled",
    "morning,LAK,1,1000",
    "morning,MID,2,50000",
  ];
  expect((await read({ "stop_times.txt": calls })).trains[0].stops.map(({ km }) => km)).toEqual([0, 49]);
});

test("trains are chosen by trip id, name or route, and buses only on request", async () => {
  expect((await read({}, { trips: ["evening", "ic 3"], prefix: "SR" })).patterns).toEqual(
    PATTERNS.slice(1).map((pattern) => `SR ${pattern}`),
  );
  const buses = { "routes.txt": ["route_id,route_type", "main,3"] };
  expect((await refusalOf(read(buses))).message).toMatch(/no trip is chosen/);
  expect((await read(buses, { routes: ["main"] })).patterns).toEqual(PATTERNS);
});

test.each([
  [{ "trips.txt": undefined }, /lacks trips.txt/],
  [{ "stop_times.txt": "trip_id,stop_id" }, /^stop_times.txt: the header lacks stop_sequence/],
  [
    { "calendar_dates.txt": ["service_id,date,exception_type", "daily,soon,1"] },
    /^calendar_dates.txt: line 2, column date/,
  ],
])("a feed with %j is refused", async (changes, cause) => {
  expect((await refusalOf(read(changes))).message).toMatch(cause);
});

test("a number can come from the headsign, and a trip whose headsign has none keeps its name", async () => {
  const trips = [
    "route_id,service_id,trip_id,trip_headsign",
    "main,daily,morning,TGV 6611 to Southtown",
    "main,daily,express,12951",
    "main,daily,evening,Northtown",
  ];
  expect((await read({ "trips.txt": trips })).tally.questions[0].flag).toBe("--name-from headsign");
  const { trains } = await read({ "trips.txt": trips }, { nameFrom: "headsign" });
  expect(trains.map(({ name }) => name)).toEqual(["TGV 6611", "12951", "evening"]);
});

test.each([
  ['stop_id,stop_name,stop_desc\nLAK,"Lake ""A"", west","two\n""lines"", here"\nMID,Mid', 'Lake "A", west'],
  ['"stop_id";"stop_name"\n"LAK";"Lake, west"\n"MID";"Mid"', "Lake, west"],
  ['stop_id,stop_name\r\nMID,Mid\r\nLAK, "Lac "Léman"" \r\n', 'Lac "Léman"'],
])("the quotes of %j are read", async (stops, name) => {
  const { trains } = await read({ "stops.txt": stops, ...withCalls("morning,LAK,1", "morning,MID,2") });
  expect(trains[0].stops[0].name).toBe(name);
});
