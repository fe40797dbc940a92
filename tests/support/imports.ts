import { importFiles } from "@/lib/server/imports/import-files";
import { rows } from "./database";
import { fileOf } from "./files";

export const STOPS = ["train,station,seats", "G1,Aston,100", "G1,Bourne,100", "G1,Carlton,"];

/** A demand table of train G1, from rows such as "01,Aston,Bourne,5", which start with a day of January. */
export function demandOf(...lines) {
  return ["train,date,origin,destination,passengers", ...lines.map((line) => `G1,2025-01-${line}`)];
}

/** Imports files together. Each is its lines, or a source. */
export function tryImport(files, options = {}, run = {}) {
  return importFiles(
    files.map((file) => ({ source: file.path ? file : fileOf(file), options })),
    run,
  );
}

/** The reports of files that must load. */
export async function load(files, options = {}) {
  const report = await tryImport(files, options);
  if (!report.isSound) throw new Error(JSON.stringify(report.files.at(-1).failure).slice(0, 2000));
  return report.files;
}

/** The demand in force, in the form that `demandOf` takes. */
export async function storedDemand() {
  const found = await rows(
    `SELECT concat_ws(',', to_char(date, 'DD'), origin, destination, passengers) AS line FROM demand_long ORDER BY 1`,
  );
  return found.map(({ line }) => line);
}

/** The number of rows in each table that imports write to, where there are any. */
export async function rowCounts() {
  const tables = "Import Station StationAlias Route RouteRevision Train TrainClass Demand DatedSeats Fare";
  const counts = await rows(
    tables
      .split(" ")
      .map((name) => `SELECT '${name}' AS name, count(*)::int FROM "${name}"`)
      .join(" UNION ALL "),
  );
  return Object.fromEntries(counts.filter(({ count }) => count > 0).map(({ name, count }) => [name, count]));
}

/** Polls until a check gives something. The test's own time limit ends a wait that never does. */
export async function until(check) {
  for (;;) {
    const found = await check();
    if (found) return found;
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}
