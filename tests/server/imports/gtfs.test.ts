import { EVERY_DAY, runsOn } from "@/lib/rail/network/calendar";
import { store } from "@/lib/server/db/database";
import { loadFares } from "@/lib/server/fares/fares";
import { previewFile } from "@/lib/server/imports/preview-file";
import { undoImport } from "@/lib/server/imports/undo-import";
import { loadTimetabledTrains } from "@/lib/server/network/timetables";
import * as api from "@/lib/server/operations";
import { rows, withTestDatabase } from "../../support/database";
import { zipOf } from "../../support/feeds";
import { fileOf } from "../../support/files";
import { load, rowCounts, storedDemand, tryImport } from "../../support/imports";
import { oldPoller } from "../../support/outside";
import { editTrain, exportedQuotas, makeRun, publishNew, renameStation } from "../../support/plans";

withTestDatabase();

const DATE = "2099-01-05";
const stopsAt = (longitude, idOf = (letter) => letter) => [
  "stop_id,stop_name,stop_lat,stop_lon",
  ...[..."ABCD"].map((letter, index) => `${idOf(letter)},${letter} town,${50 + index},${longitude}`),
];

/** From trips such as "t1 T ABC 8": id, number, stops and hour, and then perhaps a route and a service. */
function feedOf(trips, files = {}) {
  const parts = trips.map((trip) => trip.split(" "));
  const tables = {
    "agency.txt": ["agency_id,agency_name,agency_timezone", "rail,Rail,UTC", "coach,Coach,UTC"],
    "stops.txt": stopsAt(10),
    "routes.txt": [
      "route_id,agency_id,route_long_name,route_type",
      "R,rail,IC 501,2",
      "Q,rail,Other,2",
      "bus,coach,Bus,3",
    ],
    "calendar.txt": [
      "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date",
      "daily,1,1,1,1,1,1,1,20250101,20991231",
      "week,1,1,1,1,1,0,0,20250101,20991231",
      "end,0,0,0,0,0,1,1,20250101,20991231",
    ],
    "trips.txt": [
      "trip_id,trip_short_name,route_id,service_id",
      ...parts.map(([id, name, , , route = "R", service = "daily"]) =>
        [id, name.replace("-", ""), route, service].join(),
      ),
    ],
    "stop_times.txt": [
      "trip_id,stop_id,stop_sequence,departure_time",
      ...parts.flatMap(([id, , stops, hour]) =>
        [...stops].map((stop, index) => `${id},${stop},${index},${Number(hour) + index}:00:00`),
      ),
    ],
  };
  return fileOf(zipOf({ ...tables, ...files }), "feed.zip");
}
const loadFeed = async (trips, options = {}, files = {}) =>
  (await load([feedOf(trips, files)], { seats: 10, ...options }))[0];
const trains = () => loadTimetabledTrains(store());
const running = async () =>
  (await trains()).map(
    ({ name, stops, calendar }) =>
      `${name}: ${runsOn(calendar, DATE) ? stops.map((stop) => stop.name[0]).join("") : "off"}`,
  );
const snapshot = async () =>
  (await trains()).map((train) => ({ ...train, version: 0, inputsVersion: 0, forecastStamp: "" }));

describe("loading a feed again", () => {
  const TWO = ["t1 T ABC 8", "t2 T AC 9"];

  test("changes nothing when its rows are reordered, and swaps nothing when its ids are", async () => {
    await loadFeed(TWO);
    expect((await loadFeed(TWO.toReversed())).importId).toBeNull();
    await loadFeed(["t1 T AC 9", "t2 T ABC 8"]);
    expect(await running()).toEqual(["T: ABC", "T (2): AC"]);
  });

  test("leaves two stations merged", async () => {
    await loadFeed(["t1 T ABCD 8"]);
    const [id, into] = (await api.listStations({})).items.slice(1).map((station) => station.id);
    await api.mergeStation({ id, into });
    await loadFeed(["t1 T ABCD 8"]);
    expect([await running(), (await api.listStations({})).total]).toEqual([["T: ACD"], 3]);
  });

  test("finds by their stops the trains that were stored without a source", async () => {
    await loadFeed(["t1 T AC 9", "t2 T ABC 8"]);
    await rows(`UPDATE "Train" SET "feedEntry" = NULL, times = NULL`);
    await loadFeed(TWO);
    expect(await running()).toEqual(["T: AC", "T (2): ABC"]);
  });

  test("stops a gone pattern that was stored without a source, but not a train from a stops file", async () => {
    await loadFeed(TWO);
    await rows(`UPDATE "Train" SET "feedEntry" = NULL, times = NULL`);
    await load([["train,station", "T (3),A town", "T (3),D town"]]);
    const { importId } = await loadFeed(["t2 T AC 9"]);
    expect(await running()).toEqual(["T: off", "T (2): AC", "T (3): AD"]);
    await undoImport({ id: importId });
    expect((await running())[0]).toBe("T: ABC");
  });

  test("stops a pattern that has gone and ends its plans, which an undo brings back", async () => {
    await loadFeed(TWO);
    const [{ id: trainId }] = await trains();
    await api.saveDemand({ trainId, date: "2025-01-06", passengers: [1, 2, 3] });
    const id = await publishNew({ trainId, date: DATE });
    const [before, history] = [await snapshot(), await storedDemand()];

    const { importId, tally } = await loadFeed(["t2 T AC 9"]);
    expect(await running()).toEqual(["T: off", "T (2): AC"]);
    expect(tally.notes).toEqual([expect.stringMatching(/no longer has 1 train.*"T"/)]);
    expect([(await api.getPlan({ id })).status, await exportedQuotas(), await storedDemand()]).toEqual([
      "withdrawn",
      [0, 0, 0],
      history,
    ]);
    const poller = oldPoller(api.listPublications);
    await poller.poll();
    expect(poller.on("T", DATE).quotas).toEqual([0, 0, 0]);
    expect((await loadFeed(["t2 T AC 9"])).importId).toBeNull();

    await undoImport({ id: importId });
    expect([await snapshot(), (await api.getPlan({ id })).status]).toEqual([before, "published"]);
  });

  test("ends a gone train's plan for any day and leaves it out of runs, until it is given days again", async () => {
    await loadFeed(TWO);
    const [{ id: trainId }] = await trains();
    await api.saveDemand({ trainId, passengers: [1, 2, 3] });
    const id = await publishNew({ trainId });
    await loadFeed(["t2 T AC 9"]);
    const poller = oldPoller(api.listPublications);
    await poller.poll();
    expect(poller.on("T", DATE).quotas).toEqual([0, 0, 0]);
    expect([(await api.getPlan({ id })).status, await exportedQuotas()]).toEqual(["withdrawn", []]);
    expect(await rows(`SELECT train, date FROM cancelled_departures`)).toEqual([{ train: "T", date: null }]);
    await editTrain(trainId, { name: "Old" });
    await makeRun({ rule: "cp", from: DATE, to: DATE });
    expect(await rows(`SELECT FROM "Plan" WHERE date IS NOT NULL`)).toEqual([]);
    await editTrain(trainId, { calendar: EVERY_DAY });
    await poller.poll();
    expect([(await api.getPlan({ id })).status, poller.on("Old", DATE).quotas]).toEqual([
      "published",
      [1, 2, 3],
    ]);
  });

  test("lets a pattern that returns run again, and does not give a gone train to a new pattern", async () => {
    await loadFeed(TWO);
    await loadFeed(["t2 T AC 9"]);
    await loadFeed(["t2 T AC 9", "t0 T ABCD 8"]);
    expect(await running()).toEqual(["T: off", "T (2): AC", "T (3): ABCD"]);
    await loadFeed(TWO);
    expect(await running()).toEqual(["T: ABC", "T (2): AC", "T (3): off"]);
  });

  test("keeps a train that gains a stop, has been renamed, or has a new trip id for a name", async () => {
    await loadFeed(["t1 T ABC 8", "x1 - BD 9"]);
    await editTrain((await trains())[0].id, { name: "Mine" });
    await renameStation("A town", { name: "Alder" });
    const { importId } = await loadFeed(["t1 T ABCD 8", "y7 - BD 9"]);
    expect(await running()).toEqual(["Mine: ABCD", "y7: BD"]);
    await undoImport({ id: importId });
    expect(await running()).toEqual(["Mine: ABC", "x1: BD"]);
  });

  test("renames a train that is named from its route, and an undo spares a name taken since", async () => {
    await loadFeed(["t1 - ABC 8"]);
    const { importId } = await loadFeed(["t1 - ABC 8"], { nameFrom: "route" });
    await load([["train,station", "t1,A town", "t1,D town"]]);
    await undoImport({ id: importId });
    expect(await running()).toEqual(["IC 501: ABC", "t1: AD"]);
  });

  test("adds again a train that was deleted, and all imports can be undone in any order", async () => {
    const ids = [(await loadFeed(TWO)).importId];
    await api.deleteTrain({ id: (await trains())[0].id });
    ids.push((await loadFeed(TWO)).importId, (await loadFeed(["t1 T ABC 8"])).importId);
    expect(await running()).toEqual(["T (2): off", "T: ABC"]);
    for (const id of ids) await undoImport({ id });
    expect(await trains()).toEqual([]);
  });

  test("stops no train that is only left out, broken, or of the agency's other feed", async () => {
    const all = ["t1 1 ABC 8", "t2 2 AC 9 Q", "t3 3 AB 9 bus"];
    await loadFeed(all, { routes: ["R", "Q", "bus"] });
    await loadFeed(all);
    await loadFeed(all, { trips: ["1"] });
    await loadFeed(all.slice(0, 1), { routes: ["R"] });
    await loadFeed(all.with(1, "t2 2 AX 9 Q"));
    await loadFeed(["r1 9 ABD 8 S"], {}, { "routes.txt": ["route_id,agency_id,route_type", "S,rail,2"] });
    expect(await running()).toEqual(["1: ABC", "2: AC", "3: AB", "9: ABD"]);
  });

  test("keeps the stations when their ids change", async () => {
    await loadFeed(["t1 T ABC 8"]);
    const [{ stops }] = await trains();
    await loadFeed(
      ["t1 T BCD 8"],
      {},
      { "stops.txt": stopsAt(10, (letter) => "BCDA"["ABCD".indexOf(letter)]) },
    );
    expect((await trains())[0].stops).toEqual(stops);
  });
});

test("stations of one name and code stay apart when they are far apart", async () => {
  for (const longitude of [10, 80, 150, 80])
    await loadFeed([`t ${longitude} AB 8`], {}, { "stops.txt": stopsAt(longitude) });
  expect(await rowCounts()).toMatchObject({ Station: 6, Train: 3 });
  expect(await running()).toEqual(["10: AB", "80: AB", "150: AB"]);
});

test("a station from a stops file takes a feed's position until that is undone", async () => {
  await load([["station", "A town", "B town"]], { kind: "stops" });
  const located = async () => (await rows(`SELECT FROM "Station" WHERE latitude IS NOT NULL`)).length;
  const { importId } = await loadFeed(["t1 T AB 8"]);
  expect([(await rowCounts()).Station, await located()]).toEqual([2, 2]);
  await undoImport({ id: importId });
  expect(await located()).toBe(0);
});

test("runs of one number on a day are trains of their own, and the preview counts the same", async () => {
  const trips = ["a T AB 8 R week", "b T AB 20 R week", "c T AB 19 R end", "d T AC 9", "e U AX 9"];
  const { feed } = await previewFile(store(), feedOf(trips), {});
  await loadFeed(trips);
  const expected = [
    ["T", ["a"]],
    ["T (2)", ["b", "c"]],
    ["T (3)", ["d"]],
  ];
  expect(feed.trains.map(({ name, tripIds }) => [name, tripIds])).toEqual(expected);
  expect((await trains()).map(({ name, source }) => [name, source.tripIds])).toEqual(expected);
});

test("a feed's times, by each station's clock, date the sales of an overnight train", async () => {
  const stops = ["stop_id,stop_name,stop_timezone", "A,A,", "B,B,Etc/GMT+1", "C,C,", "D,D,"];
  await loadFeed(["t1 T ABCD 23"], {}, { "stops.txt": stops });
  await load([["date,origin,destination,passengers", "2025-01-15,B,D,1", "2025-01-15,C,D,2"]], {
    datedBy: "boarding",
  });
  expect(await storedDemand()).toEqual(["14,C,D,2", "15,B,D,1"]);
});

describe("fares", () => {
  const TRIPS = ["t1 T AB 8", "b1 B AB 8 bus"];
  const faresOf = (...lines) => ({
    "fare_attributes.txt": ["fare_id,price,currency_type,agency_id", ...lines],
  });
  const fares = async () =>
    Promise.all((await trains()).map(async (train) => (await loadFares(store(), train, ""))[0]));

  test("are those of each train's own agency, whichever is loaded last", async () => {
    const files = faresOf("r,30,EUR,rail", "b,2,CHF,coach");
    await loadFeed(TRIPS, {}, files);
    const { tally } = await loadFeed(TRIPS, { routes: ["bus"] }, files);
    expect(await fares()).toEqual(["30", "2"]);
    expect(tally.notes).toEqual([expect.stringMatching(/in CHF, but earlier feeds gave fares in EUR/)]);
  });

  test("in two currencies stop the import until one is chosen", async () => {
    const files = faresOf("e,30,EUR,rail", "p,25,GBP,rail");
    const [{ failure }] = (await tryImport([feedOf(TRIPS, files)])).files;
    expect([failure.questions[0].flag, await rowCounts()]).toEqual(["--fare-currency EUR|GBP|none", {}]);
    await expect(loadFeed(TRIPS, { fareCurrency: "USD" }, files)).rejects.toThrow(/only in EUR and GBP/);
    await loadFeed(TRIPS, failure.questions[0].choices[0].options, files);
    expect(await fares()).toEqual(["30"]);
  });

  test("follow a renamed train, and replace the ones that it had", async () => {
    await loadFeed(TRIPS, {}, faresOf("r,30,EUR,rail"));
    await editTrain((await trains())[0].id, { name: "Mine" });
    await loadFeed(TRIPS, {}, faresOf("r,31,EUR,rail"));
    expect(await fares()).toEqual(["31"]);
    await loadFeed(TRIPS.slice(0, 1), {}, faresOf("r,32,EUR,rail"));
    expect(await fares()).toEqual(["32"]);
  });
});
