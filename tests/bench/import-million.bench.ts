import { createReadStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { from as copyFrom } from "pg-copy-streams";
import { withClient } from "@/lib/runtime/open-database";
import { connect } from "@/lib/server/connect";
import { disconnect } from "@/lib/server/db/database";
import { importFiles } from "@/lib/server/imports/import-files";
import { undoImport } from "@/lib/server/imports/undo-import";
import { measureCommand, median, requireValue, secondsOf } from "./harness";
import { writeDemand } from "./synthetic-demand";

const REPEATS = 5;
const STORED = "SELECT sum(total) FROM current_demand";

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

/** As a running worker imports an upload, with no process to start. */
async function importAndUndo(url, path, passengers) {
  connect(url);
  try {
    let report;
    const seconds = await secondsOf(
      async () => (report = await importFiles([{ source: { name: "demand.csv", path }, options: {} }])),
    );
    await requireValue(url, STORED, passengers);
    await undoImport({ id: report.files[0].importId });
    return seconds;
  } finally {
    await disconnect();
  }
}

/** An import of a million rows, against a plain COPY of the same file into an indexed table. */
export default async function run(bench) {
  const figures = {};
  for (const order of ["sorted", "shuffled"]) {
    const { stops, demand, passengers } = writeDemand(bench, 1_000_000, { shuffled: order === "shuffled" });
    const [operations, commands, copies] = [[], [], []];
    // Taking turns spreads any other load on the machine over all three.
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      const url = await bench.newDatabase();
      await measureCommand(["import", stops], url);
      operations.push(await importAndUndo(url, demand, passengers));
      commands.push((await measureCommand(["import", demand], url)).seconds);
      copies.push(await plainCopy(url, demand));
      await requireValue(url, STORED, passengers);
    }
    const ratio = (times) => median(times.map((seconds, repeat) => seconds / copies[repeat]));
    figures[`${order}: plain COPY, s`] = median(copies);
    figures[`${order}: running worker / COPY`] = ratio(operations);
    figures[`${order}: command with start-up / COPY`] = ratio(commands);
  }
  return figures;
}
