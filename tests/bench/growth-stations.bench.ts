import { undoImport } from "@/lib/server/imports/undo-import";
import { listStations } from "@/lib/server/network-edits/station-operations";
import { commandSeconds, compareSeconds, growthOf, importPaths, readSeconds } from "./growth";
import { requireValue, secondsOf } from "./harness";
import { numbered, writeFleet, writeTable } from "./synthetic-files";
import { settle, withRailway } from "./synthetic-railway";

const STOPS = 10;

/** Trains of ten stops, no two of which share a station. */
export default function run(bench) {
  return growthOf(3000, (stations) =>
    withRailway(bench, { trains: 1, stops: STOPS, days: 14 }, async (url) => {
      const trains = Math.ceil(stations / STOPS);
      const { stops, demand, fares } = writeFleet(bench, { trains, stops: STOPS, hasOwnStations: true });
      const aliases = writeTable(
        bench,
        "stations.csv",
        "station,alias",
        numbered(trains * STOPS).map((number) => `Station ${number},Halt ${number}`),
      );
      const times = {
        "railquota allocate": await commandSeconds([
          "allocate",
          "--stops",
          stops,
          "--demand",
          demand,
          "--rule",
          "cp",
        ]),
        "railquota import of stops": await commandSeconds(["import", stops, "--prefix", "New"], url),
        "importing their aliases": await secondsOf(() => importPaths([aliases], { kind: "stations" })),
        "importing their fares": await secondsOf(() => importPaths([fares], { prefix: "New" })),
      };
      await requireValue(url, `SELECT count(*) FROM "StationAlias"`, trains * STOPS);
      await settle();
      return {
        ...times,
        "a page of stations": await readSeconds(() => listStations({})),
        "Compare of one train": await compareSeconds(),
        "undoing the stops": await secondsOf(() => undoImport({ id: 2 })),
      };
    }),
  );
}
