import { createReadStream, createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { from as copyFrom, to as copyTo } from "pg-copy-streams";
import { withClient } from "@/lib/runtime/open-database";
import { addDays } from "@/lib/service-date";
import { measureCommand, median, requireValue, scaled, secondsOf } from "./harness";
import { CLASSES, FIRST_DAY, publishPlans, settle, withRailway } from "./synthetic-railway";

const TRAINS = scaled(101);
const DAYS = 90;
const QUOTAS = TRAINS * DAYS * CLASSES.length * 276;
const TURNS = 3;

const FLAT_TABLE = `CREATE TABLE flat (train text, date date, class text, origin text, destination text, demand float8,
  quota int, rule text, ceiling int, planned int, sold int, release_date date)`;

/** `railquota export` of a season, beside COPY of the same rows from a flat table to a file. Both flush it to the disk. */
export default function run(bench) {
  return withRailway(bench, { trains: TRAINS, days: 91 }, async (url) => {
    await publishPlans(url, { to: addDays(FIRST_DAY, DAYS - 1), rule: "revenue" });
    const file = bench.pathOf("quotas.csv");
    const exportAll = () => measureCommand(["export", "--output", file], url);
    await exportAll();
    await withClient(url, async (client) => {
      await client.query(FLAT_TABLE);
      await pipeline(
        createReadStream(file),
        client.query(copyFrom("COPY flat FROM STDIN (FORMAT csv, HEADER)")),
      );
    });
    await requireValue(url, "SELECT count(*) FROM flat", QUOTAS);
    await settle();

    const copyAll = () =>
      withClient(url, (client) =>
        pipeline(
          client.query(copyTo("COPY flat TO STDOUT (FORMAT csv, HEADER)")),
          createWriteStream(bench.pathOf("copy.csv"), { highWaterMark: 2 ** 20, flush: true }),
        ),
      );
    const [exports, copies] = [[], []];
    for (let turn = 0; turn < TURNS; turn++) {
      exports.push(await exportAll());
      copies.push(await secondsOf(copyAll));
    }
    const seconds = median(exports.map((result) => result.seconds));
    return {
      quotas: QUOTAS,
      "COPY, s": median(copies),
      "export, s": seconds,
      "its CPU time, s": median(exports.map(({ cpuSeconds }) => cpuSeconds)),
      "export / COPY": seconds / median(copies),
      "export, peak MB": Math.max(...exports.map(({ peakMB }) => peakMB)),
    };
  });
}
