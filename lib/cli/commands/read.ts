import { Command } from "commander";
import { placed } from "@/lib/errors";
import { addReadingFlags, toImportOptions, type TableFlags } from "../flags/table-flags";
import { sourceAt } from "../input/source-at";
import { print, reportTally } from "../output/print";

export function readCommand(): Command {
  const command = new Command("read")
    .description("Print a demand file as it is understood, in the plain form")
    .argument("<file>", "CSV, TSV, XLSX, XLS, ODS, Parquet or JSON, perhaps gzipped; - for standard input")
    .addHelpText("after", "\nExample:\n  railquota read examples/demand-matrix.csv --train G1")
    .action(run);
  return addReadingFlags(command);
}

async function run(file: string, flags: TableFlags): Promise<void> {
  const [{ openReading }, { readPlainDemand }, { toCsv }] = await Promise.all([
    import("@/lib/files/records/open-reading"),
    import("@/lib/files/demand/plain-demand"),
    import("@/lib/files/write/csv"),
  ]);
  const source = await sourceAt(file);
  try {
    const reading = await openReading(source, "demand", toImportOptions(flags));
    await readPlainDemand(reading, (rows) => print(toCsv(rows)));
    reportTally(source.name, reading.ledger.tally());
  } catch (error) {
    throw placed(source.name, error);
  }
}
