import { createReadStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { from as copyFrom } from "pg-copy-streams";
import { withClient } from "@/lib/runtime/open-database";
import { measureCommand, median, requireValue, secondsOf } from "./harness";
import { writeDemand } from "./synthetic-demand";

const REPEATS = 5;

function plainCopy(url, path) {
  return withClient(url, async (client) => {
    await client.query(
      `CREATE TABLE pair_rows (train text, date date, origin text, destination text, passengers float8,
       PRIMARY KEY (train, date, origin, destination))`,
    );
    return secondsOf(() =>
      pipeline(
        createReadStream(path),
        client.query(copyFrom("COPY pair_rows FROM STDIN (FORMAT csv, HEADER)")),
      ),
    );
  });
}

/** `railquota import` of a million rows, against a plain COPY of the same file into an indexed table. */
export default async function run(bench) {
  const figures = {};
  for (const order of ["sorted", "shuffled"]) {
    const { stops, demand, passengers } = writeDemand(bench, 1_000_000, { shuffled: order === "shuffled" });
    const [imports, copies] = [[], []];
    // Taking turns spreads any other load on the machine over both.
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      const url = await bench.newDatabase();
      await measureCommand(["import", stops], url);
      imports.push((await measureCommand(["import", demand], url)).seconds);
      copies.push(await plainCopy(url, demand));
      await requireValue(url, "SELECT sum(total) FROM current_demand", passengers);
    }
    figures[`${order}: import, s`] = median(imports);
    figures[`${order}: plain COPY, s`] = median(copies);
    figures[`${order}: import / COPY`] = median(imports.map((seconds, repeat) => seconds / copies[repeat]));
  }
  return figures;
}
