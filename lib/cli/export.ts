import { Command, Option } from "commander";
import { DECIMAL_MARKS, SEPARATOR_NAMES } from "@/lib/files/read-options";
import type { ExportFormat } from "@/lib/schemas/exports";
import type { PlanFilter } from "@/lib/schemas/plans";
import { wholeNumber } from "./table-flags";

export type ExportFlags = Partial<ExportFormat> &
  Pick<PlanFilter, "from" | "to" | "status"> & {
    run?: number;
    plan?: number[];
    train?: string;
    preset?: string;
    output?: string;
  };

const id = wholeNumber(2 ** 31 - 1);

export function exportCommand(): Command {
  return new Command("export")
    .description("Print saved plans as one file. With no --run, --plan or --status, those in force")
    .option("--run <id>", "the plans of one run", id)
    .option("--plan <id>", "one plan; repeatable", (text, earlier: number[] = []) => [...earlier, id(text)])
    .option("--train <name>", "only this train")
    .option("--from <date>", "only from this date")
    .option("--to <date>", "only up to this date")
    .addOption(
      new Option("--status <status>", "only plans in this state").choices([
        "draft",
        "published",
        "superseded",
      ]),
    )
    .addOption(
      new Option("--file <kind>", "quotas (default), the pool per segment, or an XLSX workbook").choices([
        "quotas",
        "pool",
        "workbook",
      ]),
    )
    .option("--preset <name>", "a saved CSV format; the flags below override it")
    .option("--columns <list>", "such as train,date,origin_code,destination_code,quota", (text) =>
      text.split(","),
    )
    .addOption(new Option("--separator <name>", "between cells").choices(SEPARATOR_NAMES))
    .addOption(new Option("--decimal <mark>", "in numbers").choices(DECIMAL_MARKS))
    .option("--byte-order-mark", "makes Excel read the file as UTF-8")
    .option("--output <file>", "write here, whole or not at all, instead of printing")
    .addHelpText(
      "after",
      "\nExample:\n  railquota export --columns train,date,origin_code,destination_code,quota",
    )
    .action(async (flags: ExportFlags) => (await import("./run-export")).runExport(flags));
}
