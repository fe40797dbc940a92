import { store } from "@/lib/server/db/database";
import { loadFares } from "@/lib/server/fares/fares";
import { previewFile } from "@/lib/server/imports/preview-file";
import { loadTrains } from "@/lib/server/network/trains";
import { rows, withTestDatabase } from "../support/database";
import { load } from "../support/imports";
import { dataFile } from "./data-folder";

withTestDatabase();

async function loadFeed(name, options) {
  const [report] = await load([dataFile(`gtfs/${name}.zip`)], options);
  return { ...report, trains: await loadTrains(store()) };
}

const longestOf = (trains) => trains.reduce((a, b) => (b.stops.length > a.stops.length ? b : a));

test("VIA Rail: a trip of 71 stops, and one that calls at a stop twice", async () => {
  const { trains } = await loadFeed("viarail", { trips: ["525", "554"] });
  const loop = trains.find(({ stops }) => stops.length < 71).stops.map(({ station }) => station);
  expect(longestOf(trains).stops).toHaveLength(71);
  expect(new Set(loop).size).toBe(loop.length - 1);
});

test("KTMB: trips with no stop times or an undefined stop are skipped", async () => {
  const { tally } = await loadFeed("ktmb");
  expect(tally).toMatchObject({ rowsRead: 304, rowsUsed: 304 - 124 - 2 });
  expect(tally.notes).toEqual(
    [/no stop times, and 123 more/, /"37200" is not in stops.txt, and 1 more/].map((note) =>
      expect.stringMatching(note),
    ),
  );
});

test("Caltrain: platforms of one name are one station, and every ticket has its zone's fare", async () => {
  const { trains } = await loadFeed("caltrain");
  const stations = new Map(trains.flatMap(({ stops }) => stops.map(({ station, name }) => [station, name])));
  expect(new Set(stations.values()).size).toBe(stations.size);
  const fares = await loadFares(store(), longestOf(trains), "");
  expect(fares).not.toContain(null);
  expect(new Set(fares).size).toBe(6);
});

test("BART: every ticket has its pair's fare", async () => {
  const { trains, tally } = await loadFeed("bart");
  expect(tally.setAside).toEqual([]);
  expect(await loadFares(store(), longestOf(trains), "")).not.toContain(null);
});

test("two operators' trains of the same number are reported, or kept apart by a prefix", async () => {
  const before = (await loadFeed("ktmb")).trains;
  const { trains, changes } = await loadFeed("viarail", { prefix: "VIA" });
  expect(trains.slice(0, before.length)).toEqual(before);
  expect(changes).toContainEqual({ what: "trains", added: 107, changed: 0, same: 0 });
  expect((await loadFeed("viarail")).tally.notes).toContainEqual(expect.stringMatching(/changes 29 trains/));
});

test.each(["viarail", "ktmb", "caltrain", "bart"])(
  "%s: the preview counts the trains that are stored, and loading again changes none",
  async (name) => {
    const { feed } = await previewFile(store(), dataFile(`gtfs/${name}.zip`), {});
    const chosen = new Set(feed.routes.filter(({ isChosen }) => isChosen).map(({ id }) => id));
    expect((await loadFeed(name)).trains).toHaveLength(
      feed.trains.filter(({ routeIds }) => routeIds.some((id) => chosen.has(id))).length,
    );
    expect((await loadFeed(name)).importId).toBeNull();
  },
  60_000,
);

test("VIA Rail: a passenger who boards at Winnipeg is on the train that left Toronto the day before", async () => {
  await loadFeed("viarail", { trips: ["1"] });
  await load([["train,date,origin,destination,passengers", "1,2025-03-17,Winnipeg,Vancouver,4"]], {
    datedBy: "boarding",
  });
  expect(await rows(`SELECT date::text FROM demand_long`)).toEqual([{ date: "2025-03-16" }]);
});
