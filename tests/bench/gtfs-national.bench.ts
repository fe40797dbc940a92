import { writeFileSync } from "node:fs";
import { strToU8, zipSync } from "fflate";
import { datesFrom } from "@/lib/service-date";
import { seededRandom } from "@/lib/statistics/random";
import { measureCommand, requireValue } from "./harness";

const [TRAINS, STATIONS, SERVED_OPERATIONS, SERVICES] = [10_000, 3000, 300, 2000];
const ROUTE_STOPS = 30;
const range = (length) => Array.from({ length }, (_, index) => index);

/** Nearly every train has its own stopping pattern, and each service lists a year's days one by one. */
function nationalFeed() {
  const random = seededRandom(1);
  const dates = datesFrom("2025-01-01", 365).map((date) => date.replaceAll("-", ""));
  const tables = {
    "stops.txt": [
      "stop_id,stop_name,stop_lat,stop_lon",
      ...range(STATIONS).map((id) => `S${id},Station ${id},${40 + id / 100},5`),
    ],
    "routes.txt": [
      "route_id,route_long_name,route_type",
      ...range(SERVED_OPERATIONS).map((id) => `R${id},Line ${id},2`),
    ],
    "trips.txt": [
      "route_id,service_id,trip_id",
      ...range(TRAINS).map((id) => `R${id % SERVED_OPERATIONS},D${id % SERVICES},T${id}`),
    ],
    "stop_times.txt": [
      "trip_id,stop_id,stop_sequence,shape_dist_traveled",
      ...range(TRAINS).flatMap((id) =>
        range(ROUTE_STOPS)
          .filter((stop) => stop === 0 || random() < 0.65)
          .map((stop) => `T${id},S${(id % SERVED_OPERATIONS) * 9 + stop},${stop},${(stop * 1.3).toFixed(1)}`),
      ),
    ],
    "calendar_dates.txt": [
      "service_id,date,exception_type",
      ...range(SERVICES).flatMap((id) =>
        dates.filter((_, day) => day % 7 !== id % 7 && random() < 0.95).map((date) => `D${id},${date},1`),
      ),
    ],
  };
  return zipSync(
    Object.fromEntries(Object.entries(tables).map(([name, lines]) => [name, strToU8(lines.join("\n"))])),
  );
}

export default async function run(bench) {
  const path = bench.pathOf("national.zip");
  writeFileSync(path, nationalFeed());
  const url = await bench.newDatabase();
  const runs = {
    gtfs: await measureCommand(["gtfs", path], url),
    import: await measureCommand(["import", path], url),
    "import again": await measureCommand(["import", path], url),
  };
  await requireValue(url, `SELECT count(*) FROM "Train"`, TRAINS);
  runs.undo = await measureCommand(["import", "--undo", "1"], url);
  await requireValue(url, `SELECT count(*) FROM "Station"`, 0);
  return Object.fromEntries(
    Object.entries(runs).flatMap(([name, { seconds, peakMB }]) => [
      [`${name}: time, s`, seconds],
      [`${name}: peak memory, MB`, peakMB],
    ]),
  );
}
