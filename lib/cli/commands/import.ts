import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { Command, Option } from "commander";
import { InputError, messageOf } from "@/lib/errors";
import { holdsSales, TABLE_KINDS } from "@/lib/files/fields";
import type { ProblemRow } from "@/lib/files/records/ledger";
import type { FileReport } from "@/lib/server/import-log/report";
import { counted } from "@/lib/text";
import {
  addFeedFlags,
  addMatchingFlags,
  addReadingFlags,
  prefixFlag,
  seatsFlag,
  toImportOptions,
  wholeNumber,
  type TableFlags,
} from "../flags/table-flags";
import { sourceAt } from "../input/source-at";
import { print, reportTally, warn } from "../output/print";
import { progressBar } from "../output/progress";

type Flags = TableFlags & { dryRun?: boolean; problems?: string; undo?: number; json?: boolean };

export function importCommand(): Command {
  const command = new Command("import")
    .description(
      "Load stops, stations, coaches, seats by date, demand, bookings, fares or GTFS into the database, all files or none",
    )
    .argument("[files...]", "tables, GTFS zips or GTFS folders, in any order")
    .addOption(
      new Option("--kind <kind>", "what the files hold, in place of the guess").choices([
        ...TABLE_KINDS,
        "gtfs",
      ]),
    )
    .addOption(seatsFlag())
    .addOption(prefixFlag())
    .option("--with-reverse", "stops: also add each train's way back")
    .option(
      "--create-missing",
      "add the trains of a demand file, or the stations of a fares file, that are not known",
    )
    .option("--merge", "demand: keep the stored figures of pairs that the file lacks")
    .option("--dry-run", "report what would change, and change nothing")
    .option("--problems <file>", "write the rows that were not used to this CSV file")
    .option("--json", "print the report as JSON")
    .option("--undo <id>", "undo an earlier import instead", wholeNumber(2 ** 31 - 1))
    .addHelpText("after", "\nExample:\n  railquota import examples/stops.csv examples/demand.csv")
    .action(run);
  return addFeedFlags(addMatchingFlags(addReadingFlags(command))).option(
    "--fare-currency <code>",
    "take only the fares in this currency, or none",
  );
}

async function run(paths: string[], { dryRun, problems, undo, json, ...flags }: Flags): Promise<void> {
  if ((paths.length === 0) === (undo === undefined))
    throw new InputError("give either files to import, or --undo");
  const [{ withDatabase }, { importFiles }, { undoImport }, { problemWriter }] = await Promise.all([
    import("../input/with-database"),
    import("@/lib/server/imports/import-files"),
    import("@/lib/server/imports/undo-import"),
    import("@/lib/server/uploads/uploads"),
  ]);
  if (undo !== undefined) {
    const { effects } = await withDatabase(() => undoImport({ id: undo, dryRun }));
    if (!dryRun) for (const effect of effects) warn(effect);
    return print(dryRun ? effects.map((line) => `${line}\n`).join("") : `Import ${undo} is undone.\n`);
  }

  const writer = problems === undefined ? undefined : problemWriter(writablePath(problems, paths));
  const sources = await Promise.all(paths.map(sourceAt));
  const files = sources.map((source) => ({
    source,
    options: toImportOptions(flags),
    onProblem: writer && ((row: ProblemRow) => writer.write(row, source.name)),
  }));
  const bar = progressBar();
  const report = await withDatabase(() => importFiles(files, { dryRun, onProgress: bar.show })).finally(
    bar.clear,
  );
  writer?.close();
  if (json) await print(`${JSON.stringify(report)}\n`);
  for (const { name, failure } of report.files)
    if (failure) throw new InputError(`${name}: ${failure.message}`, failure);
  for (const file of report.files) {
    reportTally(file.name, file.tally!, []);
    if (!json) await print(describe(file));
  }
  for (const effect of report.effects) warn(effect);
  if (dryRun) warn("This was a dry run: nothing was stored.");
}

function writablePath(path: string, inputs: string[]): string {
  if (inputs.some((input) => resolve(input) === resolve(path)))
    throw new InputError(`${path}: this is one of the files to import. Give --problems another name`);
  try {
    writeFileSync(path, "");
    return path;
  } catch (error) {
    throw new InputError(`${path}: this file cannot be written (${messageOf(error)})`);
  }
}

function describe({ name, kind, tally, changes, importId }: FileReport): string {
  const passengers = holdsSales(kind)
    ? `, ${counted(Number(tally!.passengers.toFixed(2)), "passenger")}`
    : "";
  const lines = changes.map(
    ({ what, added, changed, same }) =>
      `  ${what}: ${added} new, ${changed} changed, ${same} already there\n`,
  );
  return `${name}: ${kind}, ${counted(tally!.rowsUsed, kind === "gtfs" ? "trip" : "row")} used${passengers}${importId === null ? "" : ` (import ${importId})`}\n${lines.join("")}`;
}
